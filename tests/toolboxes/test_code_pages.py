import pytest

from shopfront.toolboxes.text.code_pages import decode

LABELS = [
    ("cp1252", "Schleifbock,Düse,Maß,Kühler"),
    ("cp1252", "Rectifieuse,Vérin,Règle,Façonnage"),
    ("cp1252", "Prensa,Tampão,Injeção,Pivô"),
    ("cp1252", "Rør Ø12,Oven 80°C,Plate 2×3,5 µm"),
    ("cp1250", "Lis,Přípravek,Měření,Víko"),
    ("cp1250", "Prés,Lemezvágó,Festő,Gyűrű"),
    ("cp1250", "Prasa,Giętarka,Śruba,Pokrywa"),
    ("cp1250", "Presă,Şurub,Tăiere,Capac"),
    ("cp1254", "Pres,Kalıp,Büküm,Bağlantı"),
    ("cp1257", "Presas,Lenkimas,Dėžė,Ašis"),
    ("cp1251", "Пресс,Гибка,Фланец,Ролик"),
    ("cp1251", "ПРЕСС,ГИБКА,ФЛАНЕЦ,РОЛИК"),
    ("cp1253", "Πρέσα,Κάμψη,Φλάντζα,Βίδα"),
    ("cp1255", "מכבש,כיפוף,בורג,גלגל"),
    ("cp1256", "مكبس,ثني,برغي,عجلة"),
    ("cp874", "ปั๊ม,ดัด,สกรู,ล้อ"),
    ("cp932", "プレス,曲げ,組立,研削"),
    ("cp936", "折弯,螺栓,电机,支架"),
    ("cp936", "法兰,磨床,热处理,车床"),
    ("cp950", "折彎,螺栓,電機,支架"),
    ("cp949", "프레스,절곡,조립,연삭"),
]


@pytest.fixture(autouse=True)
def _no_locale(monkeypatch):
    monkeypatch.setenv("LC_ALL", "en_GB.UTF-8")


@pytest.mark.parametrize(("page", "labels"), LABELS)
def test_a_short_file_in_a_code_page(page, labels):
    text = "job,machine,duration\n{},{},3\n{},{},4\n".format(*labels.split(","))
    decoded, (note,) = decode(text.encode(page), "shop.csv")
    assert decoded == text
    assert page in note
    assert any(f'"{label}"' in note for label in labels.split(",") if not label.isascii())


@pytest.mark.parametrize(
    ("setting", "page", "label"),
    [
        ("cs_CZ.UTF-8", "cp1250", "Pec č. 2"),
        ("tr_TR", "cp1254", "Şaft"),
        ("zh_CN.UTF-8", "cp936", "车床"),
        ("ko_KR.UTF-8", "cp949", "선반"),
        ("ru_RU.UTF-8", "cp1252", "Säge"),
        ("cs_CZ.UTF-8", "cp1251", "Токарный станок"),
    ],
)
def test_the_locale_settles_what_the_bytes_leave_open(monkeypatch, setting, page, label):
    monkeypatch.setenv("LC_ALL", setting)
    assert decode(f"A,{label},1\n".encode(page), "shop.csv")[0] == f"A,{label},1\n"
