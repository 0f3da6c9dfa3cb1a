"""One workbook as openpyxl, xlwt and odfpy write it, and what was put into it."""

from datetime import datetime, timedelta
from pathlib import Path

import openpyxl
import xlwt
from odf import office, style, table, text
from odf.opendocument import OpenDocumentSpreadsheet

START = datetime(2026, 3, 2, 23, 59, 58)
HEADINGS = ["clock", "Mode", "speed (rpm)", "torque (Nm)", "load (%)", "remark"]


def readings(row: int) -> list:
    """The remarks are long, so that they run from one record of an .xls into the next."""
    return [row / 2, 1 + row // 4, 1420 + row, -0.37 * row, 12.5 * row, f"{'é&Ω'[: 1 + row % 3]} {row} " + "x" * 150]


def write(folder: Path, rows: int) -> None:
    book = xlwt.Workbook()
    hidden, sheet = book.add_sheet("Template"), book.add_sheet("Run")
    hidden.visibility = 1
    date, percent = (xlwt.easyxf(num_format_str=code) for code in ["yyyy-mm-dd hh:mm:ss.0", "0.00%"])
    for column, heading in enumerate(HEADINGS):
        for own, row, value in [(sheet, 0, heading), (hidden, 0, heading), (hidden, 1, 1), (hidden, 2, 2)]:
            own.write(row, column, value)
    for row in range(rows):
        seconds, mode, speed, torque, load, remark = readings(row)
        sheet.write(row + 1, 0, (START - datetime(1899, 12, 30) + timedelta(seconds=seconds)) / timedelta(days=1), date)
        if row % 4 == 0:
            sheet.write_merge(row + 1, row + 4, 1, 1, mode)
        for column, value in [(2, speed), (3, torque), (5, remark)]:
            sheet.write(row + 1, column, value)
        sheet.write(row + 1, 4, load / 100, percent)
    sheet.write(3, 8, "a note")
    book.save(folder / "run.xls")
    write_ods(folder / "run.ods", rows)
    write_xlsx(folder / "run.xlsx", rows)


def write_xlsx(path: Path, rows: int) -> None:
    book = openpyxl.Workbook()
    hidden, sheet = book.active, book.create_sheet("Run")
    hidden.sheet_state, book.active = "hidden", 1
    for own, cells in [(sheet, HEADINGS), (hidden, HEADINGS), (hidden, [1] * 6), (hidden, [2] * 6)]:
        own.append(cells)
    for row in range(rows):
        seconds, mode, speed, torque, load, remark = readings(row)
        sheet.append([START + timedelta(seconds=seconds), mode, speed, torque, load / 100, remark])
        sheet.cell(row + 2, 5).number_format = "0.00%"
    for row in range(0, rows, 4):
        sheet.merge_cells(start_row=row + 2, end_row=row + 5, start_column=2, end_column=2)
    sheet.cell(4, 9, "a note")
    book.save(path)


def write_ods(path: Path, rows: int) -> None:
    def cell(words: str = "", **attributes: object) -> table.TableCell:
        made = table.TableCell(**attributes)
        made.addElement(text.P(text=words))
        return made

    def add_row(sheet: table.Table, cells: list, **attributes: object) -> None:
        row = table.TableRow(**attributes)
        for own in cells:
            row.addElement(own)
        sheet.addElement(row)

    book, unseen = OpenDocumentSpreadsheet(), style.Style(name="unseen", family="table")
    unseen.addElement(style.TableProperties(display="false"))
    book.automaticstyles.addElement(unseen)
    hidden, sheet = table.Table(name="Template", stylename=unseen), table.Table(name="Run")
    for own in [hidden, sheet]:
        headings = [cell(heading, valuetype="string") for heading in HEADINGS]
        comment = office.Annotation()
        comment.addElement(text.P(text="not a heading"))
        headings[2].addElement(comment)
        add_row(own, headings)
        book.spreadsheet.addElement(own)
    add_row(hidden, [cell(valuetype="float", value=1, numbercolumnsrepeated=6)], numberrowsrepeated=3)
    for row in range(rows):
        seconds, mode, speed, torque, load, remark = readings(row)
        cells = [
            cell(valuetype="date", datevalue=(START + timedelta(seconds=seconds)).isoformat()),
            table.CoveredTableCell() if row % 4 else cell(valuetype="float", value=mode, numberrowsspanned=4),
            *(cell(f"{value:.0f}", valuetype="float", value=value) for value in [speed, torque]),
            cell(valuetype="percentage", value=load / 100),
            cell(remark, valuetype="string"),
            table.TableCell(numbercolumnsrepeated=2),
            cell("a note" if row == 2 else ""),
            table.TableCell(numbercolumnsrepeated=16_000),
        ]
        add_row(sheet, cells)
    add_row(sheet, [table.TableCell(numbercolumnsrepeated=16_384)], numberrowsrepeated=1_000_000)
    book.save(path)


def written(rows: int) -> dict[str, list]:
    return dict(zip(HEADINGS, zip(*map(readings, range(rows)), strict=True), strict=True))
