"""GIS layers in and out. What is written is read back with GDAL, which is not our reader."""

import ctypes
import io
import json
import sqlite3
import struct
import sys
import zipfile
from contextlib import closing
from pathlib import Path

import numpy as np
import pytest
from pyogrio import _ogr, raw

from roughdb import limits
from roughdb.files.gis.paths import read_source, write_answer
from roughdb.problems import Problem

DRIVERS = {"gpkg": "GPKG", "geojson": "GeoJSON", "shp": "ESRI Shapefile", "gdb": "OpenFileGDB"}
FIELDS = {
    "PIPE_ID": np.array(["Ö1", "B2", "C3"], object),
    "MATERIAL": np.array(["PVC", "RCP", None], object),
    "DIAMETER": np.array([200, 300, 0], "int32"),
    "UP_INV": np.array([11.0, 12.0, 13.0]),
    "DN_INV": np.array([10.0, 10.0, np.nan]),
    "SERIAL": np.array([2**40, 7, 0], "int64"),
    "INSTALLED": np.array(["1965-03-01", "2001-12-31", "NaT"], "datetime64[D]"),
}


def line(*points):
    return struct.pack(f"<BII{2 * len(points)}d", 1, 2, len(points), *np.ravel(points))


LINES = [line((500_000, 5e6), (500_060, 5e6 + 80)), line((500_000, 5e6), (500_100, 5e6)), None]


def write(path, lines=LINES, crs="EPSG:32610", layer="sewers", fields=FIELDS, **options):
    nulls = [
        np.array([False, False, True]) if v.dtype.kind == "i" else None for v in fields.values()
    ]
    if path.suffix == ".gdb":
        options |= {"TARGET_ARCGIS_VERSION": "ARCGIS_PRO_3_2_OR_LATER", "XYSCALE": 400}
    options = {"geometry_type": "LineString", "driver": DRIVERS[path.suffix[1:]], **options}
    geometry = np.array(lines, object)
    raw.write(path, geometry, fields.values(), fields, nulls, layer=layer, crs=crs, **options)
    return read_source(path)


def read(path, **options):
    about, _, geometry, columns = raw.read(path, **options)
    types = zip(about["ogr_types"], about["ogr_subtypes"], strict=True)
    values = ([None if v != v else v for v in column.tolist()] for column in columns)
    fields = dict(zip(about["fields"], zip(types, values, strict=True), strict=True))
    return about["crs"], list(geometry), fields


def saved(answer, folder, name="answer"):
    write_answer(path := folder / f"{name}.{answer.format}", answer.content)
    return path


def zipped(files):
    with zipfile.ZipFile(buffer := io.BytesIO(), "w", zipfile.ZIP_DEFLATED) as archive:
        for name, content in files.items():
            archive.writestr(name, content)
    return buffer.getvalue()


def refusal(run, data, **options):
    with pytest.raises(Problem) as caught:
        run(data, **options)
    return caught.value


@pytest.mark.parametrize("format", DRIVERS)
def test_a_layer_comes_back_unchanged_with_results_and_a_second_run_replaces_them(
    run, tmp_path, format
):
    source = tmp_path / f"sewers.{format}"
    first = run(write(source))
    second = run(first.content, units="us")
    crs, geometry, fields = read(source)
    for answer, name in ((first, "first"), (second, "second")):
        new_crs, new_geometry, new_fields = read(saved(answer, tmp_path, name))
        assert (new_crs, new_geometry) == (crs, geometry)
        assert list(new_fields.items())[: len(fields)] == list(fields.items())
        assert len(new_fields) == len(first.header) - (format == "gdb")  # but for its OBJECTID
        # The lines are 100 m long, and fall 1 m and 2 m.
        assert new_fields["out_slope"][1] == [pytest.approx(0.01), pytest.approx(0.02), None]
        assert new_fields["out_n"] == (("OFTReal", "OFSTNone"), [0.012, 0.012, None])
        assert new_fields["out_error"][1][2].startswith("no_material")
    flow = {"shp": "out_q_cfs", "gdb": "out_full_flow_ft3_s"}.get(format, "out_full_flow (ft3/s)")
    assert new_fields[flow][1][0] == pytest.approx(0.035532 / 0.3048**3, rel=1e-4)


@pytest.mark.parametrize("target", DRIVERS)
@pytest.mark.parametrize("source", DRIVERS)
def test_any_layer_can_be_written_as_any_other(run, tmp_path, source, target):
    answer = run(write(tmp_path / f"sewers.{source}"), format=target)
    crs, geometry, fields = read(saved(answer, tmp_path))
    assert crs == "EPSG:32610"
    assert geometry[0].endswith(LINES[0][9:]) and geometry[2] is None
    assert fields["PIPE_ID"][1] == ["Ö1", "B2", "C3"]
    assert fields["DIAMETER"] == (("OFTInteger", "OFSTNone"), [200, 300, None])
    assert fields["SERIAL"] == (("OFTInteger64", "OFSTNone"), [2**40, 7, None])
    assert str(fields["INSTALLED"][1][0]) == "1965-03-01"
    assert fields["out_n"][1] == [0.012, 0.012, None]


def test_a_layer_as_csv_or_json_has_its_attributes(run, tmp_path):
    data = write(tmp_path / "sewers.gpkg")
    assert run(data, format="csv").content.decode().splitlines()[1].startswith("Ö1,PVC,200,11,10,")
    items = json.loads(run(data, format="json").content)["items"]
    assert [item["SERIAL"] for item in items] == [2**40, 7, None]


def test_a_table_with_no_geometry_is_not_written_as_a_layer(run):
    assert "no geometry" in refusal(run, "material,diameter\nPVC,200\n", format="gpkg").detail


@pytest.mark.parametrize(
    ("crs", "start", "end", "metres"),
    [
        # A degree of longitude at 60° N is 55,800 m, and one of latitude 111,412 m.
        ("EPSG:4326", (10, 60), (10.001, 60), 55.80),
        ("EPSG:4326", (10, 60), (10, 60.001), 111.41),
        # That same eastward line in Web Mercator, which draws it twice as long.
        ("EPSG:3857", (1_113_194.908, 8_399_737.89), (1_113_306.227, 8_399_737.89), 55.80),
        ("EPSG:2272", (2_690_000, 230_000), (2_690_300, 230_000), 91.44),  # US survey feet
    ],
)
@pytest.mark.parametrize("format", ["gpkg", "geojson", "shp"])
def test_a_line_is_measured_on_the_ground(results, tmp_path, format, crs, start, end, metres):
    data = write(tmp_path / f"sewers.{format}", [line(start, end)] * 3, crs)
    assert results(data)["slope"][0] == pytest.approx(1 / metres, rel=1e-3)


def test_lines_in_no_known_system_give_no_slope(results, tmp_path):
    write(path := tmp_path / "sewers.shp")
    path.with_suffix(".prj").unlink()
    assert results(read_source(path))["slope"] == [None] * 3


@pytest.mark.parametrize("format", ["gpkg", "gdb"])
def test_the_pipes_are_found_among_layers_and_the_others_are_kept(run, tmp_path, format):
    path = tmp_path / f"city.{format}"
    points = [struct.pack("<BI2d", 1, 1, 0, 0)] * 3
    write(path, points, layer="manholes", geometry_type="Point")
    answer = saved(run(write(path)), tmp_path)
    assert "out_n" in read(answer, layer="sewers")[2]
    assert read(answer, layer="manholes") == read(path, layer="manholes")
    data = write(path, layer="drains")
    problem = refusal(run, data)
    assert (problem.code, problem.suggestions) == ("unknown_layer", ["sewers", "drains"])
    assert run(data, layer="DRAINS").summary.with_roughness == 2
    assert refusal(run, data, layer="roads").code == "unknown_layer"


def test_of_several_zipped_shapefiles_the_one_that_is_named_is_answered(run, tmp_path):
    write(tmp_path / "foul.shp")
    write(tmp_path / "storm.shp")
    data = zipped({f"x/{path.name}": path.read_bytes() for path in tmp_path.iterdir()})
    assert sorted(refusal(run, data).suggestions) == ["foul", "storm"]
    assert read(saved(run(data, layer="foul"), tmp_path))[2]["out_n"][1][0] == 0.013


def test_a_shapefile_s_deleted_record_shifts_no_result(run, tmp_path):
    write(path := tmp_path / "sewers.shp")
    table = bytearray(path.with_suffix(".dbf").read_bytes())
    table[struct.unpack_from("<H", table, 8)[0]] = ord("*")
    path.with_suffix(".dbf").write_bytes(table)
    assert read(saved(run(read_source(path)), tmp_path))[2]["out_mat"][1] == ["concrete-pipe", None]


def test_a_geopackage_keeps_its_spatial_index_curves_and_measures(run, tmp_path):
    write(path := tmp_path / "sewers.gpkg")
    measured = b"GP\0\1" + struct.pack("<i", 32610) + struct.pack("<BII", 1, 3002, 2)
    measured += struct.pack("<8d", 0, 0, 11, 0, 30, 40, 10, 50)

    def schema(database):
        return set(database.execute("SELECT sql FROM sqlite_master WHERE name != 'sewers'"))

    with closing(sqlite3.connect(path, isolation_level=None)) as database:
        for name in ("IsEmpty", "MinX", "MaxX", "MinY", "MaxY"):
            database.create_function(f"ST_{name}", 1, lambda geometry: 0)
        database.execute("UPDATE sewers SET geom = ? WHERE fid = 1", [measured])
        before = schema(database)
    with closing(sqlite3.connect(saved(run(path.read_bytes()), tmp_path))) as database:
        assert database.execute("SELECT geom, out_slope FROM sewers").fetchone() == (measured, 0.02)
        assert schema(database) == before


def test_geojson_keeps_its_members_and_the_text_of_its_numbers(run):
    feature = '{"type":"Feature","id":7,"properties":{"material":"PVC","x":1.10,"tags":["a"]},'
    feature += '"geometry":{"type":"LineString","coordinates":[[10.00,60],[10.001,60]]}}'
    answer = run(f'{{"type":"FeatureCollection","title":"Ours","features":[{feature}]}}')
    for text in ('"title":"Ours"', '"id":7', '"x":1.10,"tags":["a"]', "[[10.00,60],[10.001,60]]"):
        assert text in answer.content.decode()
    ((start, end),) = answer.lines[0].parts
    assert (end[0] - start[0], answer.lines[0].material) == (pytest.approx(0.0005), "pvc-pipe")


def test_no_upload_makes_gdal_read_another_file(run, tmp_path):
    (private := tmp_path / "private.csv").write_text("material,diameter\nPVC,31415\n")
    vrt = (
        f'<OGRVRTDataSource><OGRVRTLayer name="private"><SrcDataSource>{private}'
        "</SrcDataSource></OGRVRTLayer></OGRVRTDataSource>"
    )
    (control := tmp_path / "control.geojson").write_text(vrt)
    assert raw.read(control)[3][1][0] == "31415"  # GDAL would, if it were handed the upload
    for data in (
        vrt,
        f'{{"features": [], "x": {vrt}',
        zipped(dict.fromkeys(["a.shp", "a.shx", "a.dbf"], vrt)),
        zipped(
            {"a.gdb/a00000001.gdbtable": vrt, "a.gdb/b.vrt": vrt, "a.gdb/c.csv": "material\nPVC"}
        ),
        b"SQLite format 3\0" + vrt.encode(),
    ):
        problem = refusal(run, data, name="x.geojson")
        assert problem.code in ("unreadable_file", "no_header", "no_rows")
        assert "31415" not in problem.detail and "roughdb-" not in problem.detail


def test_a_coordinate_system_is_never_taken_for_a_path(run, tmp_path):
    write(tmp_path / "other.shp")
    write(path := tmp_path / "sewers.gpkg")
    with closing(sqlite3.connect(path, isolation_level=None)) as database:
        change = "UPDATE gpkg_spatial_ref_sys SET organization = 'NONE', definition = ?"
        database.execute(change, [str(tmp_path / "other.prj")])
    assert read(saved(run(path.read_bytes(), format="shp"), tmp_path))[0] is None


def test_a_zip_s_paths_lead_nowhere(run, tmp_path):
    write(tmp_path / "sewers.shp")
    files = {f"../..{tmp_path}/x{path.suffix}": path.read_bytes() for path in tmp_path.iterdir()}
    names = zipfile.ZipFile(io.BytesIO(run(zipped(files)).content)).namelist()
    assert not list(tmp_path.glob("x.*")) and not any(".." in Path(name).parts for name in names)


def test_a_view_that_never_ends_is_refused(run, tmp_path):
    write(path := tmp_path / "sewers.gpkg")
    with closing(sqlite3.connect(path, isolation_level=None)) as database:
        database.execute("DROP TABLE sewers")
        database.execute(
            "CREATE VIEW sewers AS WITH RECURSIVE r(material) AS "
            "(SELECT 1 UNION ALL SELECT 1 FROM r) SELECT * FROM r"
        )
    assert "computed" in refusal(run, path.read_bytes()).detail


@pytest.mark.parametrize(
    ("limit", "value", "formats"),
    [
        ("BATCH_ROWS", 2, DRIVERS),
        ("SHEET_COLUMNS", 5, DRIVERS),
        ("LAYER_POINTS", 3, DRIVERS),
        ("UNPACKED_BYTES", 500, ["shp", "gdb"]),
        ("ARCHIVE_FILES", 2, ["shp", "gdb"]),
    ],
)
def test_an_upload_past_a_limit_is_refused(run, tmp_path, monkeypatch, limit, value, formats):
    uploads = [write(tmp_path / f"sewers.{format}") for format in formats]
    monkeypatch.setattr(limits, limit, value)
    assert {refusal(run, data).code for data in uploads} == {"too_large"}


@pytest.mark.parametrize("format", DRIVERS)
def test_a_file_that_is_cut_short_is_refused(run, tmp_path, format):
    data = write(tmp_path / f"sewers.{format}")
    assert refusal(run, data[: len(data) // 2]).code == "unreadable_file"


def test_a_shp_alone_is_refused_with_what_it_needs(run, tmp_path):
    write(path := tmp_path / "sewers.shp")
    for data in (path.read_bytes(), zipped({"sewers.shp": path.read_bytes()})):
        assert ".dbf" in refusal(run, data).detail


def test_without_the_extra_a_shapefile_says_what_to_install(run, tmp_path, monkeypatch):
    uploads = {format: write(tmp_path / f"sewers.{format}") for format in DRIVERS}
    monkeypatch.setitem(sys.modules, "pyogrio", None)
    for format in ("shp", "gdb"):
        assert "roughdb[gis]" in refusal(run, uploads[format]).detail
    assert [run(uploads[each]).summary.with_roughness for each in ("gpkg", "geojson")] == [2, 2]


def geodatabase_with_a_domain(path):
    """pyogrio cannot make a domain, so this calls the GDAL that it brings."""
    gdal, pointer = ctypes.CDLL(_ogr.__file__), ctypes.c_void_p

    def call(name, *arguments):
        function = getattr(gdal, name)
        function.restype = pointer
        return pointer(function(*(a.encode() if isinstance(a, str) else a for a in arguments)))

    data = call(
        "GDALCreate", call("GDALGetDriverByName", "OpenFileGDB"), str(path), 0, 0, 0, 0, None
    )
    codes = (ctypes.c_char_p * 6)(b"0", b"Vitrified Clay", b"1", b"Polyvinyl Chloride", None, None)
    call(
        "GDALDatasetAddFieldDomain",
        data,
        call("OGR_CodedFldDomain_Create", "m", "", 0, 0, codes),
        None,
    )
    layer = call("GDALDatasetCreateLayer", data, "mains", None, 5, None)
    call("OGR_Fld_SetDomainName", field := call("OGR_Fld_Create", "MATERIAL", 0), "m")
    call("OGR_L_CreateField", layer, field, 1)
    for code in (1, 0, 7):
        feature = call("OGR_F_Create", call("OGR_L_GetLayerDefn", layer))
        call("OGR_F_SetFieldInteger", feature, 0, code)
        call("OGR_L_CreateFeature", layer, feature)
    call("GDALClose", data)
    return read_source(path)


def test_a_geodatabase_s_domain_decodes_its_numbers_and_is_kept(run, results, tmp_path):
    answer = run(geodatabase_with_a_domain(tmp_path / "city.gdb"))
    assert read(saved(answer, tmp_path))[2]["MATERIAL"] == (("OFTInteger", "OFSTNone"), [1, 0, 7])
    assert results(answer.content)["material"] == ["pvc-pipe", "vitrified-clay-pipe", None]


def test_a_length_that_a_map_has_stretched_gives_way_to_the_line(results, tmp_path):
    lines = [line((0, 8_399_738), (east, 8_399_738)) for east in (100, 150, 200)]
    fields = FIELDS | {"LENGTH": np.array([100.0, 150.0, 200.0])}
    data = write(tmp_path / "sewers.gpkg", lines, "EPSG:3857", fields=fields)
    assert results(data)["slope"][0] == pytest.approx(1 / 50.13, rel=1e-3)
