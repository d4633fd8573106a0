"""Ways to book a plant's true movements badly. Each changes the books, and never what happened."""

from dataclasses import replace
from datetime import timedelta


class Books:
    """Every way leaves some trace in the export, or in the stock that a count would find."""

    def __init__(self, moves, random):
        self.moves, self._random = list(moves), random

    def _pick(self, *kinds):
        rows = [row for row, move in enumerate(self.moves) if move.kind in kinds and move.lot]
        row = self._random.choice(rows)
        return row, self.moves[row]

    def _change(self, kinds, **changes):
        row, move = self._pick(*kinds)
        values = {name: new(move) if callable(new) else new for name, new in changes.items()}
        self.moves[row] = replace(move, **values)

    def _recode_after(self, row, old, new):
        later = self.moves[row + 1 :]
        self.moves[row + 1 :] = [replace(m, lot=new) if m.lot == old else m for m in later]

    def _left_after(self, row):
        """By place, the stock of that row's lot."""
        left = {}
        for move in self.moves[: row + 1]:
            if move.lot == self.moves[row].lot:
                left[move.place] = left.get(move.place, 0) + move.change
                left[move.to] = left.get(move.to, 0) - move.change
        return {place: units for place, units in left.items() if place and units > 0}

    def never_posted(self):
        status = self._random.choice(["Draft", "Confirmed", "Cancelled (after delivery)", "Odd"])
        self._change(("ship", "use", "make"), status=status)

    def never_posted_nor_given_its_lot(self):
        self._change(("ship", "use"), status="Draft", lot="")

    def rounded_to_zero(self):
        self._change(("ship", "use", "make"), zero=True)

    def lot_left_blank(self):
        self._change(("ship", "use", "make", "receive", "return", "transfer", "count"), lot="")

    def lot_in_a_note(self):
        def another(move):
            return self._random.choice([m.lot for m in self.moves if m.product == move.product])

        self._change(("ship", "use"), lot=another, note=lambda m: f"{m.note} took {m.lot} instead")

    def lot_mistyped(self):
        typos = [
            str.lower,
            lambda lot: lot[1:],
            lambda lot: f"{lot[0]}-{lot[1:]}",
            "{} (part)".format,
        ]
        self._change(("ship", "use", "make"), lot=lambda m: self._random.choice(typos)(m.lot))

    def two_lots_in_a_cell(self):
        def both(move):
            other = self._random.choice([m.lot for m in self.moves if m.product == move.product])
            return f"{other} + {move.lot}"

        self._change(("ship", "use"), lot=both)

    def booked_as_a_count(self):
        self._change(
            ("ship", "use"), kind="count", customer="", document=lambda m: f"C{m.document}"
        )

    def booked_as_an_issue(self):
        self._change(("ship", "use"), kind="use", customer="", document=lambda m: f"I{m.document}")

    def booked_as_a_transfer(self):
        self._change(("ship",), kind="transfer", to="Van 7")

    def output_booked_apart(self):
        _, made = self._pick("make")
        self.moves = [
            replace(m, document=f"O{m.document}")
            if (m.kind, m.document) == ("make", made.document)
            else m
            for m in self.moves
        ]

    def booked_on_another_day(self):
        shift = timedelta(days=self._random.choice([-9, -1, 1, 9]))
        self._change(("ship", "use", "make", "receive"), when=lambda m: m.when + shift)

    def use_reversed(self):
        row, move = self._pick("use")
        self.moves.insert(row + 1, replace(move, change=-move.change))

    def booked_twice(self):
        row, move = self._pick("ship", "use", "make")
        self.moves.insert(row, move)

    def never_booked(self):
        """Only a count of the stock can show this one."""
        del self.moves[self._pick("ship", "use")[0]]

    def relabelled(self):
        row, move = self._pick("receive", "make")
        kind = self._random.choice(["count", "use", "send_back"])
        comes_as = {"count": "count", "use": "receive", "send_back": "receive"}[kind]
        documents = (
            f"R{row}",
            f"R{row}" if kind != "count" else self._random.choice([f"R{row}", "Q"]),
        )
        new, later = f"N{row}X", move.when + timedelta(minutes=1)
        rows = []
        for place, units in self._left_after(row).items():
            old = replace(move, when=later, place=place, note="", status="", zero=False)
            rows.append(replace(old, kind=kind, document=documents[0], change=-units))
            rows.append(replace(old, kind=comes_as, document=documents[1], lot=new, change=units))
        self._recode_after(row, move.lot, new)
        self.moves[row + 1 : row + 1] = rows

    def product_mistyped(self):
        typos = [str.upper, "{}.".format, "Fresh {}".format, lambda _: "Sundries", lambda _: ""]
        kinds = ("ship", "use", "make")
        self._change(kinds, product=lambda m: self._random.choice(typos)(m.product))

    def sign_turned(self):
        self._change(("ship", "use", "make"), change=lambda m: -m.change)

    def document_left_blank(self):
        self._change(("use", "make"), document="")

    def lot_only_in_a_note(self):
        self._change(("ship", "use", "make"), lot="", note=lambda m: f"{m.note} lot {m.lot}")

    def returned_under_a_new_code(self):
        self._change(("return", "ship"), lot=lambda m: "RET9" if m.kind == "return" else m.lot)

    def lot_garbled(self):
        slips = [
            lambda lot: lot[:2] + lot[3:],
            lambda lot: lot + lot[-1],
            lambda lot: lot[::-1],
            lambda lot: lot[:1] + "I" + lot[2:],
            lambda _: "?",
            lambda _: f"see label {self._random.randint(1, 999)}",
        ]
        self._change(("ship", "use", "make"), lot=lambda m: self._random.choice(slips)(m.lot))

    def document_mistyped(self):
        """Never twice in one way, which would be the true books of two productions."""
        self._change(("use", "make"), document=lambda m: f"{m.document}{m.kind[0]}{m.lot[1:]}0")

    def lot_that_was_never_there(self):
        """A true lot of the product, that the books never show at that place."""

        def another(move):
            been_there = {m.lot for m in self.moves if move.place in (m.place, m.to)}
            came_in = (m for m in self.moves if m.kind in ("receive", "make") and m.lot)
            others = [m.lot for m in came_in if m.product == move.product]
            return self._random.choice(
                [lot for lot in others if lot not in been_there] or [move.lot]
            )

        self._change(("ship", "use"), lot=another)


WAYS = [way for name, way in vars(Books).items() if not name.startswith("_")]
