"""Large invented files. Hard on purpose: every line has an id and a time of its own."""

import random
from datetime import datetime, timedelta

PRODUCTS = 200
YEAR = 365 * 86_400
START = datetime(2026, 1, 1)


def _write(path, header, rows):
    with path.open("w") as file:
        file.write(header + "\n")
        file.writelines(",".join(map(str, row)) + "\n" for row in rows)
    return str(path)


def orders(folder, lines, recorded=False):
    """Unsorted."""
    rng = random.Random(1)

    def row(number):
        at, lot = START + timedelta(seconds=rng.randrange(YEAR)), rng.randrange(lines // 10)
        who, what = f"Customer {rng.randrange(5000)}", f"P-{lot % PRODUCTS}"
        cells = f"SO-{number}", at, who, what, rng.randint(1, 40)
        return (*cells, f"L-{lot}") if recorded else cells

    header = "Order,Date,Customer,Product,Quantity"
    if recorded:
        header += ",Lot"
    return _write(folder / f"orders-{lines}-{recorded}.csv", header, map(row, range(lines)))


def lots(folder, count):
    rng = random.Random(2)

    def row(number):
        day = START.date() + timedelta(days=rng.randrange(-20, 345))
        what, units = f"P-{rng.randrange(PRODUCTS)}", rng.randint(100, 320)
        return f"L-{number}", what, day, day + timedelta(days=90), units

    header = "Lot,Product,Date,Expiry,Quantity"
    return _write(folder / f"lots-{count}.csv", header, map(row, range(count)))


def ledger(folder, movements):
    """Four stages. Each run uses two recent lots of the stage before, and the last stage ships."""
    rng = random.Random(3)

    def stock(stage, run):
        return f"S{stage}-{run % 50}", f"L{stage}-{run}"

    def rows():
        for run in range(movements // 25):
            yield "Receipt", f"GR-{run}", *stock(0, run), 100, ""
            for stage in (1, 2, 3):
                for used in (run, rng.randint(max(0, run - 50), run)):
                    yield "Consumption", f"MO-{stage}-{run}", *stock(stage - 1, used), -10, ""
                yield "Output", f"MO-{stage}-{run}", *stock(stage, run), 100, ""
            for line in range(15):
                if line and rng.random() < 0.01:
                    kind, amount = "Return", 1
                else:
                    kind, amount, who = "Shipment", -rng.randint(1, 6), rng.randrange(5000)
                yield kind, f"SO-{run}-{line}", *stock(3, run), amount, f"Customer {who}"

    timed = ((START + timedelta(seconds=30 * n), *row) for n, row in enumerate(rows()))
    header = "Date,Type,Document,Product,Lot,Quantity,Customer"
    return _write(folder / f"ledger-{movements}.csv", header, timed)


def stock_card(folder, movements):
    """One product, with a running balance that seldom repeats, and a return of every lot."""
    rng = random.Random(4)

    def rows():
        balance, who = 0, ""
        for number in range(movements):
            lot, line = divmod(number, 100)
            if line == 0:
                kind, amount, who, note = "Receipt", rng.randint(2000, 3000), "", ""
            elif line == 50:
                kind, amount, note = "Return", 1, f"from D-{number - 1}"
            else:
                kind, amount, note = "Shipment", -rng.randint(1, 20), ""
                who = f"Customer {rng.randrange(5000)}"
            balance += amount
            at = START + timedelta(seconds=30 * number)
            yield at, kind, f"D-{number}", "Oil", f"L-{lot}", amount, who, balance, note

    header = "Date,Type,Document,Product,Lot,Quantity,Customer,Balance,Notes"
    return _write(folder / f"card-{movements}.csv", header, rows())


def chain(folder, depth, shipments):
    """One lot made from another, so many times over; the last one ships."""
    links = ((f"L-{n}", f"L-{n + 1}") for n in range(depth))
    lines = ((f"SO-{n}", f"Customer {n % 5000}", f"L-{depth}", 1) for n in range(shipments))
    return (
        _write(folder / "links.csv", "Input lot,Output lot", links),
        _write(folder / "shipped.csv", "Order,Customer,Lot,Quantity", lines),
    )


def returns(folder, count, recorded, by_order, tied):
    """One customer is sent so many orders, and then returns them all, the oldest first."""

    def rows():
        for lot in range(count // 10):
            yield "Receipt", f"GR-{lot}", f"L-{lot}", 20, ""
        for kind, amount in (("Shipment", -2), ("Return", 2)):
            for order in range(count):
                document = f"SO-{order}" if by_order or amount < 0 else f"CN-{order}"
                yield kind, document, f"L-{order // 10}" if recorded else "", amount, "Customer"

    step = timedelta(seconds=0 if tied else 30)
    timed = ((START + step * (n + 1), *row) for n, row in enumerate(rows()))
    header = "Date,Type,Document,Lot,Quantity,Customer"
    return _write(folder / f"returns-{count}.csv", header, timed)


def tied(folder, lines):
    """All orders on one day, so any of them could have drawn any lot."""
    received = ((f"L-{n}", "2026-01-01", 100) for n in range(lines // 100))
    ordered = ((f"SO-{n}", "2026-01-02", f"Customer {n % 5000}", 1) for n in range(lines))
    return (
        _write(folder / "tied-orders.csv", "Order,Date,Customer,Quantity", ordered),
        _write(folder / "tied-lots.csv", "Lot,Date,Quantity", received),
    )
