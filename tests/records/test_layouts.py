"""Files that hold something besides, or other than, horizontal acceleration."""

import io
import zipfile

import numpy as np
import obspy
import pytest

from taishin.core.errors import InputError
from taishin.records.direction import is_vertical
from taishin.records.index import read_index
from taishin.records.read import read_records

GAL = 980.665
PLAIN = {"units": "gal", "dt_s": 0.01}
WRAPPED = PLAIN | {"components": ["wrapped"]}


@pytest.fixture
def read(tmp_path):
    def read(content, name="motion.dat", **options):
        (tmp_path / name).write_bytes(content if isinstance(content, bytes) else content.encode())
        return read_records(tmp_path / name, **options)

    return read


def rows(values, form="8.2f", width=1, end=""):
    cells = [format(value, form) for value in values]
    starts = range(0, len(cells), width)
    return "".join(
        "".join(cells[i : i + width]) + end.format(i // width + 1) + "\n" for i in starts
    )


def timed(values, headings=""):
    return headings + "".join(f"{i / 100:.2f},{value:.2f}\n" for i, value in enumerate(values))


def test_directions():
    vertical = (
        "UD成分 ＵＤ方向 Z軸 AccZ accUD Az acc.U-D BHZ00 00HNZ HNZ.10 UDcomp Up-Down U/D 加速度UD "
        "鉛直方向 垂直向 竖向 Vertikal Verticle"
    )
    assert [name for name in vertical.split() if not is_vertical(name)] == []
    horizontal = "NS成分 AccX Ay BHE00 HN1 X方向 东西向 橋軸直角 000 North-South"
    assert [name for name in horizontal.split() if is_vertical(name) is not False] == []
    assert {is_vertical(name) for name in ["ch3", "3", "acc", "Kobe", "upstream", "100Hz"]} == {
        None
    }


@pytest.mark.parametrize(
    ("title", "name", "vertical"),
    [
        ("# Component: Z\n# Station: A\n", "a.txt", True),
        ("1995年 架空の地震 上下成分\nPGA 500 gal, PGV 40 cm/s\n", "a.txt", True),
        ("Vertical array, surface\n", "a.txt", None),
        ("NS of the NS, EW and UD set\n", "a.txt", None),
        ("acc1\n", "site_HNZ.txt", True),
        ("", "神戸上下動.txt", True),
        ("", "TST001.UD2", True),
        ("", "mud.txt", None),
    ],
)
def test_a_title_or_a_file_name_gives_the_direction(read, gal, title, name, vertical):
    (record,) = read(title + rows(gal), name, **PLAIN)
    assert record.vertical is vertical


@pytest.mark.parametrize(
    ("header", "width"),
    [("200", 1), ("200.0", 1), ("200 0.01", 1), ("0.01\n200", 1), ("200\n0.01", 1),
     ("Title\n200", 1), ("200 0.01", 8), ("1 200 0.01 532.1", 4), ("200", 10)],
)  # fmt: skip
def test_a_count_is_not_a_sample(read, gal, header, width):
    (record,) = read(f"{header}\n{rows(gal, width=width)}", **(WRAPPED if width > 1 else PLAIN))
    assert record.acceleration_g * GAL == pytest.approx(gal, abs=0.006)


def test_a_count_above_times_or_zero_filled_rows(read, gal):
    for text, options in [
        (timed(gal, "200,0.01\n"), PLAIN),
        (timed(gal, "200\n"), PLAIN),
        ("200\n" + rows([*gal, 0, 0, 0], width=7), WRAPPED),
    ]:
        (record,) = read(text, **options)
        assert record.acceleration_g[:200] * GAL == pytest.approx(gal, abs=0.006)


def test_a_sample_that_equals_the_count_by_chance_stays(read):
    counts = 200 + np.rint(30 * np.sin(np.arange(201)))
    assert read(rows(counts, ".0f"), scale=1, **PLAIN)[0].acceleration_g.size == 201


@pytest.mark.parametrize(
    ("form", "end"), [("7.2f", ""), ("10.3E", ""), ("7.2f", "{:8d}"), ("7.2f", "   ")]
)
def test_fortran_fields_that_touch(read, gal, form, end):
    values = np.array([-123.45, -234.56, 1234.56, 2345.67, *np.roll(gal, 100)[4:]])
    (record,) = read(rows(values, form, 10, end).replace("E", "D"), **WRAPPED)
    assert record.acceleration_g * GAL == pytest.approx(values, abs=0.006, rel=5e-4)


def test_what_is_not_an_accelerogram_is_refused(read, gal):
    spectrum = 300 + 600 * np.exp(-((np.arange(60) / 10 - 1) ** 2))
    for text, options, cause in [
        ("300\n" + rows(gal / 50), PLAIN, "line 1: 300 looks like a header"),
        (rows(gal) + "-999\n", PLAIN, "line 201: -999 looks like a count or an end mark"),
        ("Scale factor: 0.5\n" + rows(gal), PLAIN, "states a factor"),
        (timed(gal, "t,NS (x0.1 gal)\n"), PLAIN, "states a factor"),
        (timed(gal, "t,force (kN)\n"), PLAIN, "no column of acceleration"),
        ("200 0.02\n" + rows(gal), PLAIN, "time step of 0.02 s"),
        ("dt = 0.02 s\n" + rows(gal), PLAIN, "time step of 0.02 s"),
        (timed(gal), WRAPPED, "first column is a time"),
        ("1.5 2.5.5 1.0\n" * 3, WRAPPED, "line 1: '2.5.5' is not a number"),
        ("*******" + rows(gal, "7.2f", 10)[7:], WRAPPED, "line 1: .* is not a number"),
        (timed(spectrum, "Period (s),Sa (gal)\n"), {}, "is a spectrum"),
        (timed(spectrum, "周期(s),加速度(gal)\n"), {}, "is a spectrum"),
        (timed(spectrum, "T,acc (gal)\n"), {}, "like a spectrum"),
        (timed(abs(gal), "Fourier spectrum\n"), PLAIN, "like a spectrum"),
        *(
            (timed(gal, headings), PLAIN, "velocity or displacement")
            for headings in (
                "t,VelX\n",
                "t,NS (kine)\n",
                "t,NS\ns,cm/s\n",
                "t,v_cm_s\n",
                "速度波形\n",
            )
        ),
        ("VELOCITY (CM/SEC)\n" + rows(gal, width=8), WRAPPED, "velocity or displacement"),
        (f"a\nb\nIN UNITS OF CM/S\nNPTS=200, DT=.01\n{rows(gal)}", PLAIN, "velocity"),
        (rows(gal), PLAIN | {"name": "kobe_vel.txt"}, "named as velocity"),
    ]:
        with pytest.raises(InputError, match=cause):
            read(text, **options)
    for title in (
        "Spectrum-compatible wave\n",
        "Shear wave velocity 400 m/s\n",
        "Station A, depth (m) 30\n",
    ):
        assert read(title + rows(gal), **PLAIN)


def test_a_sac_file_without_samples(read, tmp_path):
    obspy.Trace(np.zeros(0, np.float32)).write(str(tmp_path / "empty"), format="SAC")
    with pytest.raises(InputError, match="has no samples"):
        read((tmp_path / "empty").read_bytes(), units="gal")


def knet_csv(gal, names):
    headings, offsets = ",".join(f"{name}(gal)" for name in names), np.arange(len(names)) * 9 - 18
    return (
        "#K-NET CSV\n#Event\n#OriginTime,Latitude,Longitude,Depth(km),Magnitude\n"
        "#2020/05/06 01:02:00,35.0,140.0,30,6.1\n#Station\n#Code,Latitude,Longitude,Height(m)\n"
        "#TST001,36.0,140.0,20\n#Record\n#SamplingFrequency(Hz)\n#100\n#DurationTime(s)\n#2\n"
        f"#Offset\n#{headings}\n#{','.join(map(str, offsets))}\n#Time,RelativeTime(s),{headings}\n"
    ) + "".join(
        f"2020/05/06 01:02:{10 + i / 100:.2f},{i / 100:.2f},"
        + ",".join(f"{value + offset:.2f}" for offset in offsets)
        + "\n"
        for i, value in enumerate(gal)
    )


@pytest.mark.parametrize(
    ("names", "components"),
    [("N-S E-W U-D", "NS EW UD"), ("1 2 3 4 5 6", "NS1 EW1 UD1 NS2 EW2 UD2")],
)
def test_knet_csv(read, gal, names, components):
    text = knet_csv(gal, names.split())
    records = read(text)
    assert [record.component for record in records] == components.split()
    for record in records:
        assert record.acceleration_g * GAL == pytest.approx(gal, abs=0.006)
        assert (record.dt_s, record.station, record.magnitude) == (0.01, "TST001", 6.1)
        assert record.distance_km == pytest.approx(111.19, abs=0.01)
    with pytest.raises(InputError, match="cut short"):
        read("\n".join(text.split("\n")[:80]))


def test_cwa(read, gal):
    text = (
        "#Magnitude(Ml): 6.0\n#StationCode: TST\n#RecordLength(sec): 2\n#SampleRate(Hz): 100\n"
        "#AmplitudeUnit:  gal. DCoffset(corr)\n"
        f"#AmplitudeMAX. N: {gal.max():.3f}~ {gal.min():.3f}\n"
        "#DataSequence: Time U(+); N(+); E(+)\n#Data: 4F10.3\n"
    ) + rows(np.column_stack([np.arange(200) / 100, gal / 4, gal, -gal]).ravel(), "10.3f", 4)
    up, north, east = read(text)
    assert (up.vertical, north.vertical, east.component, up.magnitude) == (True, False, "EW", 6)
    assert north.acceleration_g * GAL == pytest.approx(gal, abs=1e-3)
    with pytest.raises(InputError, match="has a peak of"):
        read(text.replace("U(+); N(+)", "N(+); U(+)"))


def test_a_zip_of_one_record_is_read_and_one_of_several_is_named(read, samples):
    stream = io.BytesIO()
    with zipfile.ZipFile(stream, "w") as archive:
        archive.writestr("download/a.AT2", samples["at2"])
    assert len(read(stream.getvalue())) == 1
    with zipfile.ZipFile(stream, "a") as archive:
        archive.writestr("download/b.AT2", samples["at2"])
    with pytest.raises(InputError, match=r"zip archive of 2 files \(a.AT2, b.AT2\); unpack"):
        read(stream.getvalue())


def test_an_index_loses_no_direction_or_factor(tmp_path, gal):
    def records(headings, cells):
        (tmp_path / "index.csv").write_text(f"file,units,{headings}\na.csv,gal,{cells}\n")
        return read_index(tmp_path / "index.csv")[0].records()

    (tmp_path / "a.csv").write_text(timed(gal))
    assert records("direction,owner,scale factor", "UD,Someone,1.0")[0].vertical
    for heading in ("scale factor", "倍率", "componets"):
        with pytest.raises(InputError, match=f"column {heading}: is not read"):
            records(heading, "1.5")
    for names in ("ch1,ch2,ch3", "NS,EW,third"):
        (tmp_path / "a.csv").write_text(f"t,{names}\n0,1,2,3\n0.01,-1,-2,-3\n")
        with pytest.raises(InputError, match="one may be vertical"):
            records("event", "A")
        assert records("components", "NS EW UD")[2].vertical
