"""The built-in rule sets of lid-rules(5)."""
from ._calls import Error, using
from ._library import lab
from ._report import Report, call_for_report
from ._values import FilePath, decode, encode, option_list


def rule_sets() -> list[str]:
    """The names that Beam.check takes, such as "r112-b-low"."""
    names: list[str] = []
    while name := lab.lid_lab_rule_set_name(len(names)):
        names.append(decode(name))
    return names


def rule_set_info(rules: FilePath, **options: object) -> Report:
    """The title, source and cut_off of a built-in set or a file. Options: left_hand and side."""
    with using():
        return call_for_report(lab.lid_lab_rule_set_info, encode(rules), option_list(options))


def rule_set_text(name: str) -> str:
    """A built-in set as a file would hold it: a start for a set of your own."""
    text = lab.lid_lab_rule_set_text(encode(name))
    if text is None:
        raise Error(f'there is no rule set "{name}"; there are {", ".join(rule_sets())}')
    return decode(text)
