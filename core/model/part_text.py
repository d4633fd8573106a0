"""A part as texts such as "25 t" and "17 kg", the same in flags, files and on the screen."""

import re
from collections.abc import Mapping
from contextlib import suppress
from dataclasses import replace

from core.errors import InputError, quoted
from core.model.chance import parse_chance, parse_chance_in_percent, spell_chance
from core.model.measures import Measure, parse_measure
from core.model.part import MAX_CLEANED_EVERY, Input, Part, Stage
from core.units import can_be_poured, ratio, readable
from core.values import (
    parse_amount,
    parse_percent,
    parse_probability,
    parse_whole,
    spell_amount,
    spell_percent,
    spell_size,
)

Texts = Mapping[str, str]
PART_KEYS = ("name", "batch_size", "probability", "uses", "carry_over", "cleaned_every", "in_step")
_RECIPE = re.compile(
    r"(?P<number>.*?[\d.])\s*(?P<unit>m3|[^\W\d][^\d/]*?)??"
    r"(?:\s*(?:/|\b(?:an?|per|in|for)\b)\s*(?P<per>.+))?"
)
_NONE = re.compile(r"(0+([.,]0*)?(\s*[^\W\d]+)?|none|no|never|)", re.IGNORECASE)


def typed_part(kind: type[Part], texts: Texts, unit: str, own_unit: str = "") -> Part:
    """Parse a part. `unit` is the product's, and `own_unit` is for a batch typed without one."""
    recipe = texts.get("uses", "").strip()
    if recipe:
        batch, uses = _batch_and_recipe(texts["batch_size"], recipe, unit, own_unit)
    else:
        batch, uses = Measure(_in_product_unit(texts["batch_size"], unit).value), 1.0
    carry_over, cleaning = (texts.get(key, "").strip() for key in ("carry_over", "cleaned_every"))
    carried_in = batch.unit or (unit if uses <= 1 else "")
    return kind(
        texts.get("name", ""),
        batch.value,
        parse_chance(texts.get("probability", "0"), "Probability"),
        uses=uses,
        unit=batch.unit,
        carry_over=0 if _NONE.fullmatch(carry_over) else _carried(carry_over, carried_in, uses),
        cleaned_every=_cleaned_every(cleaning) if cleaning else 1,
        in_step=parse_switch(texts.get("in_step", "no"), "In step"),
    )


def retyped(part: Part, changes: Texts, unit: str) -> Part:
    """The part with some of its texts changed."""
    if changes.keys() <= {"name"}:
        return replace(part, name=changes.get("name", part.name))
    texts = {**spelled_part(part, unit), **changes}
    return typed_part(type(part), texts, unit, "" if "uses" in changes else part.unit)


def spelled_part(part: Part, unit: str = "") -> dict[str, str]:
    """The texts that `typed_part` reads back as the same part, without default values.

    Amounts in the product's unit are written without a unit, unless `unit` is given.
    """
    word = f" {unit if part.is_a_share else part.unit}".rstrip()
    texts = {
        "name": part.name,
        "batch_size": spell_size(part.batch_size) + word,
        "probability": spell_chance(part.probability),
        "uses": spell_recipe(part) if part.has_recipe else "",
        "carry_over": spell_size(part.carry_over) + word if part.carry_over else "",
        "cleaned_every": str(part.cleaned_every) if part.cleaned_every > 1 else "",
        "in_step": "yes" if part.in_step else "",
    }
    return {key: text for key, text in texts.items() if text}


def spell_recipe(part: Part) -> str:
    if part.is_a_share:
        return spell_percent(part.uses)
    amount, unit = readable(part.uses, part.unit)
    return f"{spell_amount(amount)} {unit}".strip()


def parse_switch(text: str, label: str) -> bool:
    word = text.strip().casefold()
    if word not in ("yes", "y", "true", "no", "n", "false", ""):
        raise InputError(f"{label} {quoted(text)} is unclear: write yes or no.")
    return word in ("yes", "y", "true")


def _in_product_unit(text: str, unit: str) -> Measure:
    typed = parse_measure(text, "Batch size", may_range=True)
    if typed.unit and not unit:
        raise InputError(
            f"Batch size is in {typed.unit}, but the other sizes have no unit: give it.",
            "batch_size",
        )
    if typed.unit and ratio(typed.unit, unit) is None:
        raise InputError(
            f"Batch size is in {quoted(typed.unit)}, which does not convert to the {unit} of the "
            f"orders. Write it in {unit}, or say how much goes into 1 {unit}",
            "uses",
            by_flag=f"add one such as --uses {quoted(f'0.2 {typed.unit}')}",
        )
    return parse_measure(text, "Batch size", unit, may_range=True)


def _batch_and_recipe(
    batch_text: str, recipe: str, unit: str, own_unit: str
) -> tuple[Measure, float]:
    """The batch and `uses`. A batch in the product's unit, or in unnamed pieces, has no unit."""
    if recipe.endswith("%"):
        share = parse_percent(recipe, "Share of the product")
        return Measure(_in_product_unit(batch_text, unit).value), share
    batch = parse_measure(batch_text, "Batch size", own_unit, may_range=True)
    amount, recipe_unit = _recipe(recipe, unit)
    if not recipe_unit:
        if not batch.unit or ratio(batch.unit, unit) is not None:
            if amount > 1 and can_be_poured(batch.unit):
                raise InputError(
                    f"The amount in one unit, {quoted(recipe)}, is ambiguous: write {recipe}% for "
                    f"a share of the product, or {recipe} {unit}.",
                    "uses",
                )
            return Measure(_in_product_unit(batch_text, unit).value), amount
        if can_be_poured(batch.unit):
            raise InputError(
                f"The amount in one unit, {quoted(recipe)}, has no unit, and the batch is in "
                f"{batch.unit}: add one, as in {recipe} {batch.unit}.",
                "uses",
            )
        return batch, amount
    if not batch.unit and ratio(recipe_unit, unit) not in (None, 1):
        raise InputError(
            f"Batch size {quoted(batch_text)} could be in {unit} or {recipe_unit}: add its unit.",
            "batch_size",
        )
    if (factor := ratio(recipe_unit, batch.unit or recipe_unit)) is None:
        raise InputError(
            f"The batch is in {quoted(batch.unit)}, and the amount in one unit is in "
            f"{quoted(recipe_unit)}, which do not convert: write both in one of them.",
            "batch_size",
        )
    return Measure(batch.value, batch.unit or recipe_unit), float(f"{amount * factor:.12g}")


def _recipe(text: str, unit: str) -> tuple[float, str]:
    """The amount in one finished unit, and its unit, from "17 kg a hL" or "2 kg per 100 kg"."""
    label, match = "The amount in one unit", _RECIPE.fullmatch(text)
    amount = parse_amount(match["number"] if match else text, label)
    if not match or not amount:
        raise InputError(f"{label} {quoted(text)} must be above 0: write such as 17 kg.", "uses")
    if per := match["per"]:
        amount /= parse_measure(per if per[0].isdigit() else f"1 {per}", label, unit).value
    return float(f"{amount:.12g}"), match["unit"] or ""


def _carried(text: str, unit: str, uses: float) -> float:
    typed = parse_measure(text, "Carry-over", unit)
    if typed.unit and not unit and uses <= 1:
        raise InputError(
            f"Carry-over is in {typed.unit}, but the batch has no unit: give it.", "carry_over"
        )
    return float(typed.value)


def _cleaned_every(text: str) -> int:
    if re.fullmatch(r"[\d,. ]*(h|hours?|days?|weeks?|months?)|daily|weekly", text, re.IGNORECASE):
        raise InputError(
            f"Cleaned every {quoted(text)} is a time: write how many batches are made in it.",
            "cleaned_every",
        )
    count = re.sub(r"\s*(batch(es)?|lots?|loads?)$", "", text, flags=re.IGNORECASE)
    return parse_whole(count, "Cleaned every", most=MAX_CLEANED_EVERY)


def split_part(kind: type[Part], text: str) -> dict[str, str]:
    """From `NAME:BATCH:CHANCE[:SHARE]` for an input, or `NAME:BATCH[:CHANCE]` for a stage."""
    needed = 2 if kind is Input else 1
    longer, parts = text.rsplit(":", needed + 1), text.rsplit(":", needed)
    if len(longer) > len(parts):  # unless the name has a colon, the last part was given too
        with suppress(InputError):
            parse_measure(longer[1], "", may_range=True)
            if kind is Input:
                parse_chance_in_percent(longer[2], "")
            parts = longer
    if len(parts) <= needed:
        example = (
            "NAME:BATCH, and its chance of going bad if you like, such as dough:350:0.1%"
            if kind is Stage
            else "NAME:BATCH:PROBABILITY, and its share of the product if you like, such as "
            "yeast:25:0.2%:2%"
        )
        raise InputError(f"{kind.__name__} {quoted(text)} lacks a part: write {example}.")
    texts = dict(zip(("name", "batch_size", "probability"), parts, strict=False))
    if parts[3:]:
        texts["uses"] = share_as_recipe(parts[3], f"Input {quoted(parts[0])}: share")
    return texts


def share_as_recipe(text: str, label: str) -> str:
    return spell_percent(float(parse_probability(text, label)))


def joined_part(part: Part) -> str:
    """The reverse of `split_part`. A name with colons reads back only if all its parts follow."""
    texts, is_whole = spelled_part(part), ":" in part.name
    parts = [part.name, texts["batch_size"]]
    if isinstance(part, Input) or part.probability or is_whole:
        parts.append(texts["probability"])
    if isinstance(part, Input) and (is_whole or (part.is_a_share and part.has_recipe)):
        parts.append(texts["uses"] if part.is_a_share and part.has_recipe else "100%")
    return ":".join(parts)
