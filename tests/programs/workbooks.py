"""Writes Excel workbooks for the tests."""

import zipfile

import openpyxl
from photometric_files import zipped
from reading import H, V, slope

SHEET = "xl/worksheets/sheet1.xml"


def matrix(factor=1, corner="V\\H"):
    return [[corner, *H]] + [[v, *(factor * slope(h, v) for h in H)] for v in V]


def workbook(folder, sheets, change=lambda book: None, name="lamp.xlsx"):
    book = openpyxl.Workbook()
    book.remove(book.active)
    for title, rows in sheets.items():
        sheet = book.create_sheet(title)
        for row in rows:
            sheet.append(row)
    change(book)
    book.save(folder / name)
    return folder / name


def rewritten(path, change, member=SHEET):
    with zipfile.ZipFile(path) as archive:
        members = {name: archive.read(name).decode() for name in archive.namelist()}
    changed = change(members[member])
    assert changed != members[member]
    path.write_bytes(zipped({**members, member: changed}))
    return path
