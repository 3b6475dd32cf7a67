"""Writing small files for the readers' tests."""

from openpyxl import Workbook


def write(folder, content, name="shop.csv"):
    path = folder / name
    path.write_bytes(content if isinstance(content, bytes) else content.encode())
    return path


def write_workbook(folder, **sheets):
    book = Workbook()
    book.remove(book.active)
    for title, rows in sheets.items():
        sheet = book.create_sheet(title)
        for row in rows:
            sheet.append(row)
    book.save(folder / "shop.xlsx")
    return folder / "shop.xlsx"


def routes_of(shop):
    """Each job's operations as (machine, duration)."""
    steps = [(shop.machines[k], time) for k, time in zip(shop.machine, shop.duration.tolist(), strict=True)]
    return {job: steps[shop.first[j] : shop.first[j + 1]] for j, job in enumerate(shop.jobs)}


def times_of(shop):
    return [[time for _, time in route] for route in routes_of(shop).values()]
