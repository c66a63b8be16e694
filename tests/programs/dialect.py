"""Writes rows of cells in one of the ways that instruments and spreadsheets do."""

ENCODINGS = ["utf-8", "utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "cp1252"]


class Dialect:
    def __init__(self, dice):
        self.dice = dice
        self.separator = dice.choice([",", ";", "\t", " "])
        self.decimal = dice.choice(".,")
        self.encoding = dice.choice(ENCODINGS)
        self.line_end = dice.choice(["\n", "\r\n", "\r"])
        self.minus = "-" if self.encoding == "cp1252" else dice.choice("-\u2212")
        self.value_format = dice.choice([".4f", ",.4f", ".9E"])
        self.angle_style = dice.choice(["plain", "degrees", "sides"])

    def number(self, value, form="g"):
        thousands = "," if self.decimal == "." else "."
        return format(value, form).translate(
            str.maketrans(".,-", self.decimal + thousands + self.minus)
        )

    def value(self, value):
        return self.number(value, self.value_format)

    def angle(self, degrees, sides):
        """`sides` is "LR" or "DU"."""
        if self.angle_style == "sides" and degrees != 0:
            return self.number(abs(degrees)) + sides[degrees > 0]
        return self.number(degrees) + ("°" if self.angle_style == "degrees" else "")

    def cell(self, text):
        return f'"{text}"' if self.separator in text or self.dice.random() < 0.05 else text

    def write(self, path, rows):
        dice = self.dice
        above = [
            "Synthetic lamp, second run",
            "# Prüfstand 2",
            "Voltage: 13.5 V",
            f"Operator{self.separator}Jürgen",
        ]
        lines = [f"sep={self.separator}"] if self.separator != " " and dice.random() < 0.2 else []
        lines += dice.sample(above, dice.randrange(len(above) + 1))
        trailing = self.separator * dice.choice([0, 0, 1, 3])
        for row in rows:
            lines.append(self.separator.join(map(self.cell, row)) + trailing)
            if dice.random() < 0.1:
                lines.append(dice.choice(["", self.separator * len(row)]))
        lines += dice.choice([[], [""], ["End of data", ""]])
        path.write_bytes(self.line_end.join(lines).encode(self.encoding))
        return path
