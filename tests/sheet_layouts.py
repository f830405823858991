"""Write known counts as agencies and their contractors lay them out.

The layouts follow the exports of video counts, count boards, survey firms, detection cameras and open data portals.
Nothing here knows the reader.
"""

import csv
import datetime
import random
from dataclasses import dataclass, field

import xlsxwriter

BOUND = {"NB": "Northbound", "SB": "Southbound", "EB": "Eastbound", "WB": "Westbound"}
ARM = {"NB": "South", "SB": "North", "EB": "West", "WB": "East"}
STREET = {"NB": "Mill Lane", "SB": "Mill Lane", "EB": "High Street", "WB": "High Street"}
TURN_WORDS = [
    {"L": "L", "T": "T", "R": "R", "U": "U"},
    {"L": "Left", "T": "Thru", "R": "Right", "U": "U-Turn"},
    {"L": "LT", "T": "TH", "R": "RT", "U": "UT"},
    {"L": "Left Turn", "T": "Through", "R": "Right Turn", "U": "UTurn"},
    {"L": "LEFT", "T": "STRAIGHT", "R": "RIGHT", "U": "U TURN"},
]
REMARKS = [
    "total blockage EB",
    "rain in the afternoon",
    "crash at 7:40, cleared by 8",
    "school bus stopped",
    "peak queue 12 cars",
    "15 min gap in video",
    "roadworks during the PM peak",
    "flow in veh/h is on the other tab",
]
DATE = datetime.date(2025, 3, 4)


@dataclass
class Sheet:
    """`truth` has the vehicles by (movement, begin, end, class), and `tabs` the rows and merged cells by name."""

    truth: dict = field(default_factory=dict)
    tabs: dict = field(default_factory=dict)
    hidden: list = field(default_factory=list)


class Survey:
    """One junction's counts, and the habits of the office that types them."""

    def __init__(self, seed):
        self.rng = rng = random.Random(seed)
        self.is_workbook = rng.random() < 0.15
        self.approaches = rng.choice([["NB", "SB", "EB", "WB"], ["SB", "WB", "NB", "EB"], ["NB", "EB", "SB", "WB"]])
        order = rng.choice(["LTR", "RTL", "LTRU", "RTLU", "ULTR"])
        self.movements = [approach + turn for approach in self.approaches for turn in order]
        if rng.random() < 0.2:  # a T, without its northern arm
            self.movements = [m for m in self.movements if m[:2] != "SB" and m not in ("NBT", "EBL", "WBR")]
            self.approaches = [approach for approach in self.approaches if approach != "SB"]
        self.words = rng.choice(TURN_WORDS)
        self.step = rng.choice([300, 900, 900, 900, 3600])
        firsts = rng.choice([[7], [16], [7, 16], [11], [6, 15], [0]])
        self.periods = [[3600 * first + self.step * n for n in range(self._length(firsts))] for first in firsts]
        self.clock = rng.choice(["24", "padded", "ampm", "hhmm", "range", "seconds", "stamp", "ending", "labelled"])
        if self.clock == "labelled" and firsts in ([0], [11]):
            self.clock = "ampm"
        self.blank_zeros = rng.random() < 0.2
        self.sheet = Sheet()

    def _length(self, firsts):
        if firsts == [0]:
            return min(86_400 // self.step, 30)
        return 3 if self.step == 3600 else self.rng.choice([4, 8, 12])

    def maybe(self, chance=0.5):
        return self.rng.random() < chance

    def count(self, kind):
        """Draw the counts of one class, as {begin: {movement: vehicles}}."""
        most = {"L": 25, "T": 160, "R": 30, "U": 2} if kind in ("", "car") else dict.fromkeys("LTRU", 6)
        times = [time for period in self.periods for time in period]
        counts = {time: {m: self.rng.randint(0, most[m[2]]) for m in self.movements} for time in times}
        for time, own in counts.items():
            self.sheet.truth |= {(m, time, time + self.step, kind): number for m, number in own.items() if number}
        return counts

    def time(self, seconds):
        moment = datetime.datetime.combine(DATE, datetime.time()) + datetime.timedelta(seconds=seconds)
        end = moment + datetime.timedelta(seconds=self.step)
        return {
            "24": f"{moment.hour}:{moment:%M}",
            "padded": moment.time() if self.is_workbook else f"{moment:%H:%M}",
            "ampm": f"{moment:%I:%M %p}",
            "hhmm": f"{moment:%H%M}",
            "range": f"{moment:%H:%M} - {end:%H:%M}",
            "seconds": f"{moment:%H:%M:%S}",
            "stamp": moment if self.is_workbook else f"{moment:%m/%d/%Y %H:%M}",
            "ending": f"{end:%H:%M}",
            "labelled": f"{moment:%I:%M}".lstrip("0"),
        }[self.clock]

    def time_heading(self):
        ends = ["Period Ending", "End Time", "Time (end)"]
        return self.rng.choice(ends if self.clock == "ending" else ["Time", "Start Time", "Interval", "Time Period"])

    def titles(self):
        lines = [
            ["Turning Movement Count"],
            [self.rng.choice(["Intersection:", "Location", "Study Name"]), "High Street & Mill Lane"],
            [self.rng.choice(["Date:", "Start Date"]), "03/04/2025"],
            ["Site Code", self.rng.randint(100, 99999)],
            ["Weather:", self.rng.choice(["Dry", "rain in the afternoon", "fog, morning"])],
            [f"Note: {self.rng.choice(REMARKS)}"],
            ["Printed 3/9/2025 3:45 PM"],
            ["Riverton Traffic Data, 12 Quay Road"],
        ]
        return [line for line in lines if self.maybe()] + [[]] * self.rng.randint(0, 2)


class WideTable:
    """A column for each turn, among others. Each column is (direction, heading, value of a row's counts)."""

    def __init__(self, survey):
        self.survey, self.columns = survey, []
        self.rows_in_header = survey.rng.choice([1, 2, 2, 3])
        subtotals, walkers = survey.maybe(), survey.maybe(0.3)
        for approach in survey.approaches:
            own = [m for m in survey.movements if m[:2] == approach]
            self.columns += [(approach, survey.words[m[2]], [m]) for m in own]
            self.columns += [(approach, "Peds", None)] if walkers else []
            self.columns += [(approach, "App Total", own)] if subtotals else []
        if self.rows_in_header > 1 and survey.maybe(0.2):
            self.columns += [("Unassigned", survey.words[turn], None) for turn in "RTL"]
        if survey.maybe():
            self.columns.append(
                ("", survey.rng.choice(["Total", "Int Total", "All", "15 min Total"]), survey.movements)
            )
        self.extras = [name for name in ("HV %", "Rolling Hour", "Temp (C)", "Comments") if survey.maybe(0.2)]

    def header(self):
        """Return its rows, and the merged cells as (row, first column, last column)."""
        survey, rng = self.survey, self.survey.rng
        if self.rows_in_header == 1:
            gap = "" if survey.words["T"] == "T" else rng.choice([" ", "_", "-"])
            names = [f"{a}{gap if len(name) < 2 or gap else ' '}{name}".strip(" _-") for a, name, _ in self.columns]
            return [[survey.time_heading(), *names, *self.extras]], []
        style = rng.choice(["{bound}", "{code}", "From {arm}", "{street} {bound}", "{street} ({code})", "{arm} Leg"])
        placing = rng.choice(["first", "first", "every", "middle"])
        directions, streets, merged = [""] * (len(self.columns) + 1), [""] * (len(self.columns) + 1), []
        for code in dict.fromkeys(approach for approach, _, _ in self.columns if approach):
            own = [c + 1 for c, column in enumerate(self.columns) if column[0] == code]
            words = {"bound": BOUND.get(code), "code": code, "arm": ARM.get(code), "street": STREET.get(code)}
            for c in {"first": own[:1], "every": own, "middle": [own[len(own) // 2]]}[placing]:
                directions[c] = style.format(**words) if code in BOUND else code
            streets[own[0]] = STREET.get(code, "")
            merged += [(self.rows_in_header - 2, own[0], own[-1])] if placing == "first" else []
        last = [rng.choice([survey.time_heading()] + [""] * (survey.clock in ("padded", "ampm")))]
        last += [*(name for _, name, _ in self.columns), *self.extras]
        return [streets, directions, last][-self.rows_in_header :], merged

    def cells(self, rows, *, is_count=False):
        """Return the sums of these rows of counts under each heading."""
        survey = self.survey
        values = [
            sum(row[m] for row in rows for m in members) if members else survey.rng.randint(0, 9)
            for _, _, members in self.columns
        ]
        extras = {"HV %": "3%", "Rolling Hour": 1234, "Temp (C)": 14, "Comments": survey.rng.choice([*REMARKS, ""])}
        values = [value or "" for value in values] if survey.blank_zeros else values
        return [*values, *(extras[name] if is_count else "" for name in self.extras)]

    def period(self, times, counts):
        survey, rows, hourly = self.survey, [], self.survey.maybe(0.3) and self.survey.step == 900
        for n, time in enumerate(times):
            rows.append([survey.time(time), *self.cells([counts[time]], is_count=True)])
            if hourly and n % 4 == 3:
                label = survey.rng.choice(["Total", "Hourly Total", "Hour Total"])
                rows.append([label, *self.cells([counts[own] for own in times[n - 3 : n + 1]])])
            if survey.maybe(0.03):
                rows.append([survey.rng.choice(REMARKS)])
        return rows

    def footer(self, counts):
        survey, width = self.survey, len(self.columns)
        rows = [[survey.rng.choice(["Total", "Grand Total", "TOTALS"]), *self.cells(counts.values())]]
        rows += [[name, *[f"{survey.rng.uniform(0, 99):.1f}%"] * width] for name in ("% Approach", "% Total")]
        rows += [["PHF", *[round(survey.rng.uniform(0.5, 1), 3)] * width], ["Lights", *[7] * width]]
        rows = [row for row in rows if survey.maybe(0.4)]
        hour = survey.periods[-1][-3600 // survey.step :]
        if survey.maybe(0.25) and survey.clock != "labelled":
            rows += [[], [survey.rng.choice(["Peak Hour", "Peak Hour Analysis - Peak 1 of 1"])]]
            rows += [[survey.time(time), *self.cells([counts[time]])] for time in hour]
            rows += [["Total Volume", *self.cells([counts[time] for time in hour])]]
        elif survey.maybe(0.25):
            rows += [["Peak Hour", *self.cells([counts[time] for time in hour])]]
        return rows


def summary(survey, counts):
    """Return a table of each approach's turns over the whole count."""
    turns = list(dict.fromkeys(m[2] for m in survey.movements))
    sums = {a: [sum(row.get(a + turn, 0) for row in counts.values()) for turn in turns] for a in survey.approaches}
    rows = [[BOUND[approach], *own, sum(own)] for approach, own in sums.items()]
    total = [sum(column) for column in zip(*(row[1:] for row in rows), strict=True)]
    return [["", *(survey.words[turn] for turn in turns), "Total"], *rows, ["Total", *total], []]


def wide_tab(survey, table, kind, titles):
    counts, (header, merged) = survey.count(kind), table.header()
    rows = [*titles, *(summary(survey, counts) if survey.maybe(0.25) else [])]
    apart, merges = survey.maybe(), []
    for n, times in enumerate(survey.periods):
        half = "AM" if times[0] < 43_200 else "PM"
        if survey.clock == "labelled" or (len(survey.periods) > 1 and survey.maybe()):
            rows.append([survey.rng.choice([half, f"{half} Peak", f"{half} Peak Period"])])
        if apart or not n:
            merges += [(len(rows) + row, first, last) for row, first, last in merged]
            rows += header
        rows += table.period(times, counts)
    return rows + table.footer(counts), merges


def long_tab(survey, kinds):
    """Return a row for each interval, turn and class, as databases give them."""
    by_arm = survey.maybe()
    rows = [["count_id", "Intersection", "Date", survey.time_heading(), "Entry Leg" if by_arm else "Direction"]]
    rows[0] += ["Movement", "Class", survey.rng.choice(["Volume", "Count"]), "lat"]
    for kind, name in kinds.items():
        for time, own in survey.count(kind).items():
            for m, vehicles in own.items():
                where = [812, "High Street & Mill Lane", "2025-03-04", survey.time(time)]
                rows.append([*where, (ARM if by_arm else BOUND)[m[:2]], survey.words[m[2]], name, vehicles, 51.5])
    return rows, []


def write(seed, folder):
    """Write one sheet into the folder. Return its path, and the counts that it holds."""
    survey = Survey(seed)
    sheet, titles = survey.sheet, survey.titles()
    kinds = survey.rng.choice([{"": "All Vehicles"}] * 3 + [{"car": "Cars", "truck": "Trucks"}])
    if survey.maybe(0.1) and survey.clock != "labelled":
        sheet.tabs["Data"] = long_tab(survey, kinds)
    elif survey.is_workbook:
        table = WideTable(survey)
        sheet.tabs = {name: wide_tab(survey, table, kind, titles) for kind, name in kinds.items()}
    else:
        table, rows = WideTable(survey), list(titles)
        for kind, name in kinds.items():
            rows += wide_tab(survey, table, kind, [[], [name]] if kind else [])[0]
        sheet.tabs["Counts"] = rows, []
    if not survey.is_workbook:
        with (folder / "sheet.csv").open("w", newline="", encoding="utf-8") as stream:
            csv.writer(stream, delimiter=survey.rng.choice(",,;\t")).writerows(*(own for own, _ in sheet.tabs.values()))
        return folder / "sheet.csv", sheet.truth
    walkers = [["Time", "North Leg", "South Leg"], *([survey.time(time), 4, 6] for time in survey.periods[0])]
    others = {
        "Diagram": [["", "", "Mill Lane"], ["", 120, 840, 95], [66, "", "N", "", 71], [930, "", "", "", 1010]],
        "Pedestrians": walkers,
        "Notes": [[remark] for remark in REMARKS],
        "Template": [["Time", "NBL", "NBT"], ["7:00", 1, 2], ["7:15", 1, 2]],
    }
    sheet.tabs |= {name: (rows, []) for name, rows in others.items() if survey.maybe(0.4)}
    return write_workbook(folder / "sheet.xlsx", sheet.tabs, hidden=["Template"]), sheet.truth


def write_workbook(path, tabs, hidden=()):
    """`tabs` has, by name, the rows and the merged cells as (row, first column, last column)."""
    with xlsxwriter.Workbook(path, {"in_memory": True}) as book:
        formats = {datetime.time: "h:mm", datetime.datetime: "m/d/yyyy h:mm", datetime.date: "m/d/yyyy"}
        formats = {kind: book.add_format({"num_format": text}) for kind, text in formats.items()}
        for name, (rows, merged) in tabs.items():
            page = book.add_worksheet(name)
            for row, first, last in merged:
                if last > first:
                    page.merge_range(row, first, row, last, "")
            for r, row in enumerate(rows):
                for c, value in enumerate(row):
                    page.write(r, c, value, formats.get(type(value)))
            if name in hidden:
                page.hide()
    return path
