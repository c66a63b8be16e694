"""Reads a GLSL shader: the texts that its switches can make of it, and what each one declares.

A lit surface has over 100,000 combinations of switches, and few of them declare different things.
So a shader is cut into pieces, each with the conditions under which it is compiled, and a question
runs through the product of only those switches that can change its answer.
"""

import functools
import itertools
import random
import re
from typing import NamedTuple

SWITCH = re.compile(r"\b[A-Z][A-Z0-9_]+\b")
STORAGE = r"in|out|uniform"
INTERPOLATION = r"flat|smooth|noperspective|centroid"


class Piece(NamedTuple):
    conditions: tuple  # Python expressions in the switches, which must all hold
    text: str


class Variable(NamedTuple):
    storage: str
    type: str
    name: str
    length: int  # 1 unless it is an array
    interpolation: str
    location: int | None
    members: tuple  # of a struct or a block


def condition_of(directive, rest):
    if directive in ("ifdef", "ifndef"):
        rest = f"{'!' * (directive == 'ifndef')}defined({rest})"
    assert re.fullmatch(r"(defined\(\w+\)|&&|\|\||[!() ])+", rest), f"cannot read #if {rest}"
    for in_c, in_python in {"defined": "", "&&": "and", "||": "or", "!": "not "}.items():
        rest = rest.replace(in_c, in_python)
    return rest


@functools.cache
def holds(condition, defined):
    return eval(condition, {name: name in defined for name in SWITCH.findall(condition)})


class Shader:
    """`files` has the text of each shader file, by its name."""

    def __init__(self, name, files):
        self.name = name
        self.files = files
        self.pieces = []
        self.own_macros = set()  # that it always defines itself, such as VERTEX_STAGE
        self.guards = {}  # the conditions under which each guarded file was included
        self.read(name, ())
        self.switches = self.switches_of(self.pieces)

    def read(self, name, outer):
        text = re.sub(r"//.*|/\*[\s\S]*?\*/", "", self.files[name]).strip()
        text = re.sub(r"#ifndef (\w+)\n(#define \1)\n#endif", r"\2", text)
        if guard := re.fullmatch(r"#ifndef (\w+_GLSL)\n#define \1\n(.*)#endif", text, re.S):
            earlier = self.guards.setdefault(name, [])
            if () in earlier:
                return
            unless = tuple(f"not (({') and ('.join(each)}))" for each in earlier)
            earlier.append(outer)
            outer, text = outer + unless, guard[2]
        open_ifs = []  # for each, the conditions of its branches so far
        for part in re.split(r"^[ \t]*(#.*)\n?", text, flags=re.M):
            here = outer + tuple(
                condition
                for *passed, taken in open_ifs
                for condition in [*(f"not ({each})" for each in passed), taken]
            )
            directive, rest = re.match(r"(?:#\s*(\w+)\s*(.*))?", part).groups("")
            if directive in ("if", "ifdef", "ifndef"):
                open_ifs.append([condition_of(directive, rest.strip())])
            elif directive in ("elif", "else"):
                open_ifs[-1].append(condition_of(directive, rest.strip()) if rest else "True")
            elif directive == "endif":
                open_ifs.pop()
            elif directive == "include":
                self.read(rest.strip('" '), here)
            elif part.strip():
                self.add(directive, rest.strip(), Piece(here, part + "\n"))

    def add(self, directive, rest, piece):
        assert directive in ("", "version", "define"), f"{self.name} has #{directive}"
        if directive == "define" and " " not in rest:
            assert not piece.conditions, f"{self.name} defines {rest} only sometimes"
            assert rest not in self.switches_of(self.pieces), f"{self.name} defines {rest} late"
            self.own_macros.add(rest)
        self.pieces.append(piece)

    def switches_of(self, pieces):
        conditions = " ".join(condition for piece in pieces for condition in piece.conditions)
        return set(SWITCH.findall(conditions)) - self.own_macros - {"VERTEX_STAGE"}

    def text_of(self, pieces, switches):
        defined = frozenset(self.own_macros | self.switches.intersection(switches))
        return "".join(
            piece.text
            for piece in pieces
            if all(holds(condition, defined) for condition in piece.conditions)
        )

    def text(self, switches):
        return self.text_of(self.pieces, switches)

    @functools.cached_property
    def declaring_pieces(self):
        """The pieces without what lies in the bodies of functions, but for the clip distances."""
        pieces, depth, is_in_function, last = [], 0, False, ""
        for piece in self.pieces:
            kept = ""
            for token in re.split(r"([{}])", piece.text):
                if token == "{" and depth == 0:
                    is_in_function = last.endswith(")")
                depth += (token == "{") - (token == "}")
                if not is_in_function:
                    kept += token
                elif depth == 0:
                    kept, is_in_function = kept + ";", False
                else:
                    kept += "".join(re.findall(r"gl_ClipDistance\[.*?\]", token))
                last = token.strip() or last
            if kept.strip():
                pieces.append(Piece(piece.conditions, kept))
        return pieces

    def declarations(self, switches):
        return declarations_in(self.text_of(self.declaring_pieces, switches))


class Declarations(NamedTuple):
    variables: tuple
    clip_distance_count: int

    def of(self, storage):
        return [variable for variable in self.variables if variable.storage == storage]


def variables_in(statement, structs, constants):
    """It fails on what it cannot read, so that nothing goes uncounted."""
    match = re.fullmatch(
        rf"(?:layout ?\((.*?)\) ?)?((?:(?:{INTERPOLATION}) )*)(?:({STORAGE}) )?"
        r"(?:struct )?(\w+) ?(?:\{(.*)\})? ?(.*)",
        statement,
    )
    layout, interpolation, storage, type_name, block, names = match.groups("")
    location = re.search(r"location ?= ?(\d+)", layout)
    members = members_in(block, structs, constants) if block else structs.get(type_name, ())
    for declarator in (names or type_name).split(","):
        name, length = re.fullmatch(r" ?(\w+) ?(?:\[(\w+)\])? ?", declarator).groups("1")
        yield Variable(
            storage, type_name, name, int(constants.get(length, length)),
            interpolation.strip() or "smooth", location and int(location[1]), members,
        )


def members_in(block, structs, constants):
    statements = filter(None, map(str.strip, block.split(";")))
    return tuple(each for text in statements for each in variables_in(text, structs, constants))


@functools.cache
def declarations_in(text):
    macros = dict(re.findall(r"^#define (\w+) (.+)", text, re.M))
    text = re.sub(r"^#.*", "", text, flags=re.M)
    text = " ".join(SWITCH.sub(lambda word: macros.get(word[0], word[0]), text).split())
    constants = dict(re.findall(r"const int (\w+) = (\d+);", text))
    clip_distances = [int(index) for index in re.findall(r"gl_ClipDistance\[(.*?)\]", text)]
    structs, variables = {}, []
    for statement in re.findall(r" ?((?:[^;{]|\{.*?\})*);", text):
        if struct := re.fullmatch(r"struct (\w+) ?\{(.*)\}", statement):
            structs[struct[1]] = members_in(struct[2], structs, constants)
        elif re.search(rf"\b({STORAGE})\b", re.sub(r"\(.*\)", "", statement)):
            variables += variables_in(statement, structs, constants)
    return Declarations(tuple(variables), max(clip_distances, default=-1) + 1)


def subsets(switches):
    """Every combination of them."""
    return [
        frozenset(chosen)
        for count in range(len(switches) + 1)
        for chosen in itertools.combinations(sorted(switches), count)
    ]


@functools.cache
def covering_rows(count):
    """Rows of `count` bits, as few as come easily, in which any three bits are set in every way."""
    triples = itertools.combinations(range(count), 3)
    masks = [sum(1 << bit for bit in triple) for triple in triples]
    draws = random.Random(1)
    rows = [0, 2**count - 1]
    seen = {(mask, row & mask) for row in rows for mask in masks}
    while len(seen) < 8 * len(masks):
        drawn = [draws.getrandbits(count) for _ in range(8)]
        gains = {row: {(mask, row & mask) for mask in masks} - seen for row in drawn}
        best = max(gains, key=lambda row: len(gains[row]))
        rows += [best] if gains[best] else []
        seen |= gains[best]
    return rows


def covering_subsets(switches):
    """All combinations of a few switches. Of many, enough to set any three in every way."""
    if len(switches) <= 6:
        return subsets(switches)
    return [
        frozenset(name for bit, name in enumerate(sorted(switches)) if row >> bit & 1)
        for row in covering_rows(len(switches))
    ]
