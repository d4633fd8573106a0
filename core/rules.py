"""Every kind of finding, with its weight and its words. This is data.

In a wording, {rows} becomes "2 rows" and {where} becomes "(rows 4, 5)".
"""

from dataclasses import dataclass
from enum import Enum


class Weight(Enum):
    NOTE = "note"
    """It is routine."""
    LIMIT = "limit"
    """Nothing is amiss, but such files cannot prove that a recall is complete."""
    DOUBT = "doubt"
    """It could change who is on a recall list, or how much there is to block."""


@dataclass(frozen=True)
class Wording:
    """`mend` says what would settle it, and `reason` why it makes an order or a lot possible."""

    weight: Weight
    message: str
    mend: str = ""
    reason: str = ""


def _note(message: str) -> Wording:
    return Wording(Weight.NOTE, message)


def _limit(message: str, mend: str) -> Wording:
    return Wording(Weight.LIMIT, message, mend)


def _doubt(message: str, mend: str, reason: str = "") -> Wording:
    return Wording(Weight.DOUBT, message, mend, reason)


def _may_have_drawn(reason: str) -> Wording:
    message = "{rows} that may have drawn an affected batch {where}: " + reason
    return _doubt(message, "Check the pick notes of those rows.", reason)


_CHECK_PAPERS = "Check the papers of those rows."
_NAME_BATCHES = "Fill in the batch of those rows."
_FIND_OUTPUT = "Find out what it went into, and mark that batch too."


class Rule(Enum):
    # How a file was read
    GUESSED_ENCODING = _note(
        "not UTF-8, so read as {encoding}; if names look wrong, choose the encoding"
    )
    SHEET = _note("read the sheet '{sheet}'")
    NO_HEADER = _note("no header: its one column is taken as the quantity")
    TWO_HEADER_ROWS = _note("the header is rows {first} and {last}")
    TITLE = _note("the header is row {first}; {above} above it taken as a title")
    SYSTEM = _note("read as an export of {system}")
    COLUMNS = _note("took {columns}")
    BY_VALUES = _note("by its values, took {columns}")
    NOT_EXPORTED = _note("there is no column for the {role}: {how}")
    UNUSED_COLUMNS = _note("did not use {columns}")
    EMPTY_COLUMN = _note("{column} is empty, so there is no {role}")
    STOCK_COLUMN = _note("{column} is taken as the stock on hand")
    HIDDEN_ROWS = _note("{rows} hidden in the workbook, and read all the same {where}")
    PLACEHOLDER_RESULTS = _doubt(
        "{rows} with a formula that may never have been calculated: every formula in the sheet "
        "gives 0 or nothing {where}",
        "Open it in a spreadsheet, recalculate it, and save it as XLSX.",
    )
    CODE_IN_COMMENT = _doubt(
        "{rows} with a cell comment that names {codes}, which only other rows have {where}",
        "Put what the comment says into the rows, and delete it.",
    )
    CONTINUED_ROWS = _note(
        "{rows} with no order or customer, taken as part of the order above {where}"
    )
    DATE_ORDER = _note("dates are read with the {part} first")
    NO_DATES = _note("no date column, so file order is time order")
    ONE_DAY = _note("no date column, so all rows are taken as of one day")
    NO_TIME_OF_DAY = _note("{cells} cells of {column} give no time of day")
    NEWEST_FIRST = _note("the newest row comes first")
    NEGATIVE_IS_OUTGOING = _note(
        "negative quantities are taken as outgoing, and any others as returns"
    )
    PRODUCT_GIVEN = _note("no product column, so every row is taken as {product}")
    PRODUCT_DESCRIBED = _note("No column names the product, so each description is taken as one")
    PRODUCT_UNREAD = _doubt(
        "Rows are taken as one product, though {columns} may name several",
        "Say which column is the product, or that none is.",
    )
    VARIANT_UNREAD = _doubt(
        "Batches are inferred within each product, though {columns} may tell its kinds apart",
        "Keep only the rows of one kind, or name the product column to say that it does not.",
    )
    OTHER_STATUSES = _doubt(
        "{column} calls some rows off, and those with {statuses} are counted as moved",
        "Leave those rows out if nothing moved.",
    )
    FAULT_ELSEWHERE = _note("passed over, as it concerns another product: {fault}")
    RESTATED = _note("{rows} that another file has too, counted once {where}")
    RESTATED_OTHERWISE = _note("{rows} not counted, as another file tells it otherwise {where}")
    BALANCE_AS_COUNT = _note(
        "{rows} with a balance of stock that earlier rows book, taken as a count {where}"
    )
    NO_SHARED_NUMBER = _note(
        "no delivery has a number of the ledger's, so all count as further ones: {rows} {where}"
    )
    UNKNOWN_DELIVERY = _doubt(
        "{rows} of deliveries that the ledger lacks, with no product that it names {where}",
        "Check what went out on them, and leave out only those of other goods.",
    )
    SPELLINGS_JOINED = _note("took as one product {pairs}")
    UNIT_CONVERTED = _note("{unit} is counted as {amount}")
    NO_CODES = _note("no {what} column, so data rows are numbered from 1")
    MISSING_CODES = _note("{rows} with no {what} code, numbered with a # {where}")
    STRAY_QUOTE = _doubt(
        "{rows} with line breaks inside quotes {where}: if a quote mark is a stray one, rows are "
        "hidden there",
        "Mend the quote marks in the file.",
    )
    SPILLED_NUMBER = _doubt(
        "{rows} where a number such as {number} may spill into the next column {where}",
        "Put quotes around such numbers.",
    )
    HIDDEN_LOTS = _doubt("{column} hides the batches: {how}", "Export the file again.")
    UNREAD_TYPES = _doubt(
        "the column {column} looks as if it holds movement types, and was not read",
        "Open the file as a ledger.",
    )
    UNREAD_SHEET = _doubt(
        "the sheet {sheet} looks as if it holds movements, and was not read",
        "Save that sheet as a file of its own, and add it.",
    )
    ROLE_OPEN = _doubt("{question}, which was not read", "Say which column it is, or that none is.")
    OPENING_STOCK = _doubt(
        "{rows} with stock from before the export, of no named batch {where}",
        "Export from the day on which that stock came in.",
    )
    ONE_PRODUCT_READ = _doubt(
        "only one product was read, so what was made from it is not followed",
        "Read all products.",
    )
    CODE_OF_SEVERAL_PRODUCTS = _doubt(
        "{rows} with a batch code that several products have, linked to each {where}",
        "Fill in the product of those rows.",
    )

    # Rows that were left out
    FOOTER = _note("{rows} set aside as a footer {where}")
    TOTALS = _note("{rows} set aside as totals {where}")
    GROUP_HEADINGS = _note("{rows} set aside as the headings of groups {where}")
    LEFT_OUT_BY_USER = _note("{rows} left out by their {column} {where}")
    NO_STOCK_MOVED = _note("{rows} of a type or a place that moves no stock {where}")
    CANCELLED = _note("{rows} set aside as cancelled or void {where}")
    NOT_DONE = _note("{rows} set aside as not yet done {where}")
    CALLED_OFF = _note("{rows} set aside as called off under {column} {where}")
    ZERO_QUANTITY = _note("{rows} with a zero quantity set aside {where}")
    COUNT_AGREES = _note("{rows} with a count that found no difference {where}")
    NO_DEMAND = _note("{rows} set aside as returns or other movements {where}")
    UNKNOWN_STATUS_SHIPPED = _note("{rows} with an unknown status, counted as shipped {where}")

    # What the picking rests on
    NO_POLICY = _note("no batch has to be picked, so no policy applies")
    ONE_PRODUCT = _note("no product column, so all rows are taken as one product")
    NO_EXPIRY = _note("no batch has an expiry date, so FEFO is the same as FIFO")
    UNDATED_ORDERS = _note(
        "the orders have no dates, so no batch counts as not yet arrived or as expired"
    )
    ONE_QUEUE = _note(
        "receipts and shipments do not all name the same places, so stock is in one queue"
    )
    ON_HOLD = _note("{rows} on hold, and not picked {where}")
    TIED_RECEIPTS = _note("{rows} tie on their dates, and are used in file order {where}")
    NO_BATCHES = _note("no batches for {count} of the ordered products, such as {products}")
    NAMELESS_RETURN = _note(
        "{rows} with a return from no named customer, taken off the latest shipment {where}: "
        "every order stays listed, but what it has out is a guess"
    )
    INFERRED = _limit(
        "some batches are inferred, not recorded", "Check the list against the pick notes."
    )

    # Rows and lots that do not add up
    UNKNOWN_STATUS = _doubt(
        "{rows} with the unknown status {statuses}, counted as moved {where}",
        "Leave those rows out if nothing moved.",
    )
    NO_LOT = _doubt(
        "{rows} shipped or used with no batch recorded {where}",
        _NAME_BATCHES,
        "no batch is recorded for it",
    )
    DUE_WITH_NO_LOT = _doubt(
        "{rows} with no batch, due and not booked as done, or booked as 0 {where}",
        "Check that nothing left on those rows, and then leave them out.",
        "it names no batch, and was due and is not booked as done, or is booked as 0",
    )
    WRITTEN_OFF_WITH_NO_LOT = _doubt(
        "{rows} written off, counted or moved away with no batch {where}, so less or more may be "
        "in stock",
        "Count the stock.",
    )
    SENT_BACK_WITH_NO_LOT = _doubt(
        "{rows} with a negative receipt and no batch, left out {where}", _NAME_BATCHES
    )
    UNMATCHED_RETURN = _doubt(
        "{rows} with a return that matches no shipment {where}",
        _CHECK_PAPERS,
    )
    RETURN_WITH_NO_LOT = _doubt(
        "{rows} with a return of no batch, taken off the latest shipment {where}, so what is still "
        "out is a guess",
        _NAME_BATCHES,
    )
    CREDIT = _doubt(
        "{rows} with {words}, taken as goods that came back {where}",
        "Leave out those on which no goods came back. On the others, say that this type is a "
        "return, or delete the remark.",
    )
    SHORT = _doubt(
        "{rows} short of stock {where}: a receipt may be missing, and that shifts every later "
        "batch",
        "Add the missing receipts or the opening stock.",
        "the files leave it short, so it may have had other stock",
    )
    SHORT_IN_PLAN = _doubt("{rows} that the stock cannot fill {where}", "Ship the rest later.")
    SHARED_CELL = _doubt(
        "{rows} with several batches in one cell {where}, so the amount of each is a guess",
        "Give each batch a row of its own.",
    )
    REPEATED = _doubt(
        "{rows} alike in one document, and all counted {where}",
        "Delete those that stand twice by mistake, or export their line or pallet numbers.",
    )
    DISPUTED = _doubt(
        "{rows} that another file lacks, or has with another amount, batch, name or number {where}",
        "Check which file is right, and that nothing counts twice.",
        "one file ships more on it than the other, and names no batch",
    )
    MAY_LEAVE_TWICE = _doubt(
        "{rows} using stock that may also be booked as gone {where}, so more may be left to block",
        "If it was sent to the maker of the output, name them on the shipment and the receipt "
        "alike. If not, add a count with an On Hand column, or book the use in a ledger.",
    )
    MAY_BE_ANOTHER_RUN = _doubt(
        "{rows} repeating an amount of another day, which is counted once {where}",
        "Give each run an order number of its own, or write 0 where an amount is only repeated.",
    )
    NOT_CARRIED_OVER = _doubt(
        "{rows} leaving stock that the next opening or closing balances lack {where}",
        "Look for a missing export, and count the stock.",
    )
    GUESSED_PRODUCTION = _doubt(
        "{rows} of production with no order or document, linked by their day {where}",
        "Export the production order too.",
    )
    TWIN_PRODUCTS = _doubt(
        "{rows} of what may be another spelling {where}: {products} differ only by punctuation or "
        "an invisible character",
        "Write the product in one way.",
    )
    LOOP = _doubt(
        "{lots} went into each other in a loop: check that this was rework", _CHECK_PAPERS
    )
    UNCLEAR_SILO = _doubt(
        "{rows} with stock in a place that mixes, whose batch was not booked into it {where}",
        "Book what went in, with its batch.",
    )
    MIXED_STOCK = _doubt(
        "{amount} booked as {lots} at {place} is mixed with an affected batch", "Block it too."
    )
    NO_SHIPMENTS = _doubt(
        "the files list no shipments, so no customer can be found", "Add the shipments."
    )
    NO_CUSTOMER = _doubt(
        "{rows} recalled with no customer named {where}", "Look up who placed those orders."
    )

    # The account of every mention
    MENTION_NOT_READ = _doubt(
        "{rows} with {lots} under {column}, which was not read as batches {where}",
        "Look at those rows. That column may hold the batches, or their parent batches.",
        "its row names an affected batch under {column}",
    )
    NOTHING_TO_LOOK_FOR = _limit(
        "{lots} came in with no code, so later rows of it cannot be found",
        "Fill in the batch on the row where it came in.",
    )
    MENTION_LEFT_OUT = _doubt(
        "{rows} with {lots}, and not counted as a movement {where}",
        "Check that nothing moved on those rows.",
        "a row of it names an affected batch, and was set aside",
    )

    # The account of every unit
    OTHER_AMOUNT = _doubt(
        "{rows} with an amount under {column} {where}, where only {taken} was counted",
        "If that changes how much moved, correct those rows. Then name the right quantity column, "
        "even if it is the same.",
    )
    OTHER_STOCK = _doubt(
        "{column} has another stock of {lots} than the movements leave {where}",
        "Find out why they differ. If that column is of another day, delete it.",
    )
    BALANCE_JUMPS = _doubt(
        "{rows} where {column} does not follow from the amounts {where}, so a movement may be "
        "missing",
        "Export the product's rows again, with no filter. If they are all there, correct the "
        "amount or the balance.",
    )
    STOCK_AS_RECEIVED = _doubt(
        "{column} is taken as all that came in of {lots} {where}, so more may be left to block",
        "If it is today's stock, block all of it. If it is the stock before these orders, call the "
        "column Quantity.",
    )
    AMOUNT_UNKNOWN = _limit(
        "the files do not give all amounts of {lots}",
        "Add what came in and what went out, used stock too, to account for every unit.",
    )
    SHIPPED_TO_SUPPLIER = _doubt(
        "{amount} of {lot} went to its own supplier {where}",
        "Ask the supplier what became of it. If it came back, book that row as a return.",
    )
    SHIPPED_TO_NO_ONE = _doubt(
        "{amount} of {lot} was shipped with no order and no customer {where}",
        "Export the order or the customer too.",
    )
    SENT_ELSEWHERE = _doubt(
        "{amount} of {lot} was sent back to someone who did not supply it {where}",
        "Ask them whether they have it.",
    )
    NOTHING_MADE = _doubt(
        "{amount} of {lot} was used or issued, and nothing was made of it in these files {where}",
        _FIND_OUTPUT,
    )
    GIVEN_AWAY = _doubt(
        "{amount} of {lot} was written off to someone who is named, and may have it {where}",
        "Ask them whether they have it.",
    )
    COUNT_DIFFERENCE = _doubt(
        "{amount} of {lot} is a count difference or an adjustment {where}",
        "Find out why the count differed.",
    )
    OVERDRAWN = _doubt(
        "batch {lot} gave out more than it had: {went} went out of {came}",
        "Look for a missing receipt, or a row with the wrong batch.",
    )
    SEVERAL_OVERDRAWN = _doubt(
        "{count} batches gave out more than they had: {lots}",
        "Look for missing receipts, or rows with the wrong batch.",
    )
    STRANGE_PLACE = _doubt(
        "{amount} of {lot} is at {place}, which is not known as ours {where}",
        "Say what that place is: transfer if it is ours, ship if it is a customer.",
        "it went to a place that is not known as ours",
    )
    IN_TRANSIT = _doubt(
        "{amount} of {lot} left by a transfer and did not arrive {where}",
        "Add the movements of the place that it went to.",
    )

    # Lots and orders that another fair reading would reach
    MAY_BE_CHOSEN = _doubt(
        "the files do not say whether {lots} is among the batches that were chosen",
        "Fill in the blank cell, or mark the batch.",
        "the files do not say whether it is among the batches that were chosen",
    )
    LOOKALIKE = _doubt(
        "{lot} may mean {other}", "Check the label, and mend the code.", "{lot} may mean {other}"
    )
    UNKNOWN_CODE = _doubt(
        "{lots} never came in, and may be a wrong code for {other}",
        "Check the label, or export from the day on which it came in.",
        "its code never came in, and may stand for {other}",
    )
    REVERSED_LINK = _doubt(
        "{lots} may be made from an affected batch by a booking that was reversed",
        "Check the batch record.",
        "the booking that links it was reversed",
    )
    OUTPUT_SET_ASIDE = _doubt(
        "{rows} set aside that may be made from an affected batch {where}",
        "Check the batch record.",
        "it may be the output of a row that was set aside",
    )
    SAME_DOCUMENT = _doubt(
        "{lots} came in by a document that took an affected batch out",
        _CHECK_PAPERS,
        "it came in by a document that took an affected batch out",
    )
    FROM_A_HOLDER = _doubt(
        "{lots} came in from someone who had been given an affected batch",
        "Check the label, or ask them what went into it.",
        "it came in from someone who had been given an affected batch",
    )
    FROM_NOWHERE = _doubt(
        "{lots} appeared from nowhere after some of {lot} went missing",
        "Check the label.",
        "it appeared from nowhere after some of an affected batch went missing",
    )
    NAMED_ON_WRITE_OFF = _doubt(
        "{lots} is named on a row that writes off an affected batch",
        "Check whether that stock was reworked into it.",
        "it is named on a row that writes off an affected batch",
    )
    MADE_NEARBY = _doubt(
        "{lots} may have been made from {lot} in another document",
        "Check the batch record.",
        "it may be made from an affected batch that another document uses up",
    )
    MAY_BE_OUTPUT = _doubt(
        "{lots} came in with no ingredients, and may be made from an affected batch",
        "Check the batch record. Fill in its production, or mark it too.",
    )
    NO_INGREDIENTS = _doubt(
        "{lots} was made with no ingredients on record, while an affected batch was in stock",
        "Check the batch record.",
        "it was made with no ingredients on record, while an affected batch was in stock",
    )
    OTHER_OVERDRAWN = _doubt(
        "{rows} from a batch that was short on that day or at that place, while an affected one "
        "was in stock {where}",
        "Count the stock of both.",
        "its batch was short on that day or at that place, while an affected one was in stock",
    )
    NEVER_SHIPPED = _doubt(
        "{product} is never shipped, but {rows} shipped with no batch {where}",
        "Check that the product has the same name on all rows.",
        "its product has no batches, and may be another name for {product}",
    )
    LIKE_NAME = _doubt(
        "{rows} with no batch, of products that may be {product} under a like name {where}",
        _NAME_BATCHES,
        "its product may be {product} under a like name",
    )
    TWIN_DRAW = _may_have_drawn("its product is written almost the same")
    TIE = _may_have_drawn("rows tie in time, and could have run in another order")
    SILO_FILLED_OTHERWISE = _may_have_drawn("rows tie in time, and a silo may have mixed it in")
    HOLD = _may_have_drawn("a hold may have begun only after it left")
    SHIFTED_QUEUE = _may_have_drawn("a return, a hold or a write-off may have shifted the queue")
    EXPIRED = _may_have_drawn("a batch that is past its date can still be picked")
