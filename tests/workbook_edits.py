"""Edit a workbook as a user's spreadsheet would: the cells are kept, and all else is written anew."""

import re

import xlsxwriter
from python_calamine import CalamineWorkbook


class Book:
    """`tabs` has each tab's rows as lists of cells."""

    def __init__(self, path):
        book = CalamineWorkbook.from_path(path)
        self.tabs = {name: book.get_sheet_by_name(name).to_python(skip_empty_area=False) for name in book.sheet_names}

    def _headings(self, tab):
        return [re.sub(r" \(.*", "", heading) for heading in self.tabs[tab][0]]

    def rows(self, tab, junction=""):
        """Return the rows of the junctions with this in their name, each as a dictionary by heading."""
        return [dict(zip(self._headings(tab), self.tabs[tab][n], strict=True)) for n in self._places(tab, junction)]

    def _places(self, tab, junction):
        name, places = "", []
        for n, row in list(enumerate(self.tabs[tab]))[1:]:
            name = str(row[0]) or name
            places += [n] if junction in name else []
        return places

    def set(self, tab, junction, where, cells):
        """Change the cells of the junction's rows that agree with `where`."""
        pairs = zip(self._places(tab, junction), self.rows(tab, junction), strict=True)
        places = [n for n, row in pairs if where.items() <= row.items()]
        assert places
        for n in places:
            for heading, value in cells.items():
                self.tabs[tab][n][self._headings(tab).index(heading)] = value
        return self

    def type_timing(self, junction, rows):
        """Put these rows in place of the junction's."""
        places = self._places("Timings", junction)
        rows = [{"Junction": self.tabs["Timings"][places[0]][0], **rows[0]}, *rows[1:]]
        typed = [[row.get(heading, "") for heading in self._headings("Timings")] for row in rows]
        self.tabs["Timings"][places[0] : places[-1] + 1] = typed
        return self

    def save(self, path):
        with xlsxwriter.Workbook(path, {"strings_to_formulas": False}) as book:
            for title, rows in self.tabs.items():
                sheet = book.add_worksheet(title)
                for number, row in enumerate(rows):
                    sheet.write_row(number, 0, row)
        return path
