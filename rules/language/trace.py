"""The interpreter's record of its own working. An explanation is this and nothing else."""

from __future__ import annotations

from collections.abc import Iterator, Mapping
from typing import Literal

from attrs import evolve, frozen

from dassa.rules.language.interpret import Facts, Interpreter
from dassa.rules.language.tree import Definition, Fact, Formula, Message, Node, Parameter, Provision, depth_first
from dassa.rules.language.types import Type
from dassa.rules.language.values import Value, show

StepKind = Literal["fact", "parameter", "reading", "rule"]


@frozen(eq=False)
class Step:
    """One named value, and what it was worked out from."""

    kind: StepKind
    name: str
    value: Value
    shown: str
    about: str = ""
    rule: str = ""
    clause: str = ""
    status: str = ""
    formula: str = ""
    worked: str = ""
    table: str = ""
    row: int | None = None
    readings: tuple[str, ...] = ()
    # Why there is no value, on the step where the gap begins.
    gap: str = ""
    inputs: tuple[Step, ...] = ()
    said: str = ""

    def walk(self) -> Iterator[Step]:
        return depth_first([self], lambda step: step.inputs)

    def rests_on(self) -> list[str]:
        """The readings and assumed parameters that this value used."""
        names = {name for step in self.walk() for name in step.readings}
        names |= {step.name for step in self.walk() if step.kind == "reading" or step.status == "assumed"}
        return sorted(names)

    def account(self) -> list[str]:
        """What the rules say of this value in plain words, from the first step to the last."""
        earlier = (text for step in self.inputs for text in step.account())
        return list(dict.fromkeys([*earlier, *filter(None, [self.said])]))

    def gaps(self) -> list[str]:
        """Why this value is missing."""
        if self.value is not None:
            return []
        # A fact that does not apply is to blame only where nothing is missing.
        missing = [step for step in self.inputs if step.shown != "does not apply" and step.value is None] or self.inputs
        return list(dict.fromkeys([self.gap] if self.gap else [gap for step in missing for gap in step.gaps()]))


class Tracer(Interpreter):
    """An interpreter that records each name it reads.

    `origins` holds the working behind facts that were worked out for another subject, and `sayings`
    the sentence for each rule and name that has one.
    """

    def __init__(
        self,
        facts: Facts,
        origins: Mapping[str, Step] | None = None,
        sayings: Mapping[tuple[str, str], Message] | None = None,
    ) -> None:
        super().__init__(facts)
        self._sayings = sayings or {}
        self._origins = origins or {}
        self._steps: dict[str, Step] = {}
        self._read: dict[Node, Step] = {}

    def value(self, node: Node) -> Value:
        if isinstance(node, Fact | Parameter | Definition):
            step = self._read[node] = self.step(node)
            return step.value
        return super().value(node)

    def show(self, value: Value, type_: Type, *, unit: bool = True) -> str:
        return show(value, type_, unit=unit, currency=self.facts.get("currency") or "")

    def say(self, message: Message) -> str:
        plain = Interpreter(self.facts)
        return "".join(
            part if isinstance(part, str) else self.show(plain.value(part.node), part.node.type)
            for part in message.parts
        )

    def step(self, node: Fact | Parameter | Definition) -> Step:
        if isinstance(node, Parameter):
            return self._parameter(node)
        if node.name not in self._steps:
            if isinstance(node, Definition) and node.name not in self.facts:
                self._steps[node.name] = self._definition(node)
            else:
                self._steps[node.name] = self._fact(node)
        return self._steps[node.name]

    def applying(self, provision: Provision) -> Provision | None:
        """The rule whose formula counts for this row; None where that cannot be told."""
        conditions = [(each, self.value(each.when.node)) for each in provision.exceptions if each.when]
        chosen = [each for each, holds in conditions if holds]
        if len(chosen) > 1 or any(holds is None for _, holds in conditions):
            return None
        return self.applying(chosen[0]) if chosen else provision

    def _fact(self, node: Fact | Definition) -> Step:
        value = super().value(node)
        fact = node if isinstance(node, Fact) else Fact(node.type, node.name, node.provision.title)
        step = Step("fact", fact.name, value, self.show(value, fact.type), fact.about)
        origin = self._origins.get(fact.name)
        if origin is not None:
            return origin if origin.name == fact.name and origin.value == value else evolve(step, inputs=(origin,))
        if value is None:
            gap = fact.if_missing or f"`{fact.name}` is not given"
            step = evolve(step, gap=gap, shown="does not apply" if fact.optional else step.shown)
        row = self.facts.get(f"{fact.table}_row")
        # Another table of the same shape may stand in for the usual one.
        table = self.facts.get(f"{fact.table}_table", fact.table)
        return step if row is None else evolve(step, table=table, row=row)

    def _parameter(self, node: Parameter) -> Step:
        name, setting = self.setting(node)
        if name not in self._steps:
            value = None if setting is None else setting.value
            self._steps[name] = Step(
                "reading" if node.is_reading else "parameter",
                name,
                value,
                self.show(value, node.type),
                node.about,
                clause=setting.clause if setting else "",
                status=setting.status if setting else "",
                gap="" if setting else f"the parameter `{name}` has no value: give it in the `parameters` table",
            )
        return self._steps[name]

    def _definition(self, node: Definition) -> Step:
        outer, self._read = self._read, {}
        value = super().value(node.body)
        base = node.provision
        exempt = base.when is not None and self.value(base.when.node) is False
        chosen = base if exempt else self.applying(base)
        read, self._read = self._read, outer

        provision = chosen or base
        formula, worked = provision.body.text, self._worked(provision.body, read)
        if provision.when is not None:
            formula = f"{formula}, where {provision.when.text}"
            worked = f"{worked}, where {self._worked(provision.when, read)}"
        inputs = tuple(dict.fromkeys(read.values()))
        shown = self.show(value, node.type)
        if node.name == base.rule:
            shown = {"yes": "holds", "no": "fails", "missing": "unchecked"}[shown]
        # A quantity that comes to nothing is worth a sentence only where an exception made it so.
        saying = self._sayings.get((provision.rule, node.name))
        said = self.say(saying) if saying and value is not None and (value or provision is not base) else ""
        gap = ""
        if value is None and all(step.value is not None for step in inputs):
            clash = f"two exceptions to `{base.rule}` apply at once"
            gap = clash if chosen is None else f"`{provision.rule}` divides by zero"
        return Step(
            "rule",
            node.name,
            value,
            "does not apply" if exempt else shown,
            provision.title,
            rule=provision.rule,
            clause=provision.clause,
            formula=formula,
            worked=worked,
            readings=provision.readings,
            gap=gap,
            inputs=inputs,
            said=said,
        )

    def worked(self, formula: Formula) -> str:
        """A formula with its values put in."""
        for *_, node in formula.references:
            self.value(node)
        return self._worked(formula, self._read)

    def _worked(self, formula: Formula, read: Mapping[Node, Step]) -> str:
        """The formula with only the branches taken, and each name that was read replaced by its value."""
        pieces = list(formula.text)
        for start, end, node in formula.references:
            if node in read and not formula.text[:start].endswith("given("):
                value = read[node].value
                shown = self.show(value, node.type, unit=False)
                shown = f'"{shown}"' if isinstance(value, str) else f"({shown})" if shown.startswith("-") else shown
                pieces[start:end] = [shown, *[""] * (end - start - 1)]
        for fork in formula.forks:
            if (condition := Interpreter(self.facts).value(fork.condition)) is not None:
                start, end = fork.then if condition else fork.otherwise
                for index in (*range(fork.whole[0], start), *range(end, fork.whole[1])):
                    pieces[index] = ""
        return "".join(pieces)
