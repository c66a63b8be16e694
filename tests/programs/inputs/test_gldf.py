"""GLDF containers, and the limits of zip archives."""

import struct
import zipfile

import pytest
from photometric_files import candela, emitter, gldf_members, tm33_xml, zipped
from reading import metadata_of, saved, warnings_of
from support import CASES, lidpack, probe, report

# 100 cd all round, so 1257 lm.
IES = "IESNA:LM-63-2002\nTILT=NONE\n1 -1 1 2 1 1 2 0 0 0\n1 1 5\n0 180\n0\n100 100\n"
ONE = gldf_members({"a.ies": IES})
needs_cases = pytest.mark.skipif(not CASES, reason="LID_CASES names no folder")


def gldf(folder, members, **options):
    return saved(folder, zipped(members, **options), "lamp.gldf")


def refusal(path):
    return lidpack("info", path, status=2).stderr


@pytest.mark.parametrize("compression", [zipfile.ZIP_STORED, zipfile.ZIP_DEFLATED])
def test_a_lone_photometry_is_named_by_the_file(tmp_path, compression):
    path = gldf(tmp_path, ONE, compression=compression)
    assert probe(path, [(5, 5)]) == pytest.approx([100])
    assert report("info", path)["source_names"] == ["lamp"]
    assert ("Manufacturer", "Synthetic") in metadata_of(path)


def test_variants_are_modes_and_do_not_add_up(tmp_path):
    path = gldf(tmp_path, gldf_members({"a.ies": IES, "b.xml": tm33_xml(emitter())}))
    assert [
        probe(path, [(0, -60)], *mode)[0] for mode in ([], ["--mode", "v1"], ["--mode", "v2"])
    ] == pytest.approx([100, 100, candela(0, 30)])
    assert "--mode picks a variant" in warnings_of(path)


@pytest.mark.parametrize(
    "light, warning",
    [
        ("<RatedLuminousFlux>1250</RatedLuminousFlux><Rotation><X>0</X></Rotation>", ""),
        (
            "<RatedLuminousFlux>800</RatedLuminousFlux>",
            "rated 800 lm, but its photometry has 1257 lm",
        ),
        ("<Rotation><X>0</X><Y>90</Y></Rotation>", "rotation is not applied"),
    ],
)
def test_what_is_not_applied_brings_a_warning(tmp_path, light, warning):
    said = warnings_of(gldf(tmp_path, gldf_members({"a.ies": IES}, light)), "--c-axis", "level")
    assert warning in said and bool(said) == bool(warning)


@pytest.mark.parametrize(
    "stored", ["ldc/Ø.ies".encode("cp850"), "ldc/Ø.ies".encode(), "LDC\\Ø.IES".encode()]
)
def test_a_member_is_found_however_its_name_is_stored(tmp_path, stored):
    stand_in = "x" * len(stored)
    content = zipped({"product.xml": gldf_members({"Ø.ies": IES})["product.xml"], stand_in: IES})
    assert probe(
        saved(tmp_path, content.replace(stand_in.encode(), stored), "lamp.gldf"), [(0, 0)]
    ) == pytest.approx([100])


def with_stated_size(content, size):
    """Of the last member."""
    at = content.rindex(b"PK\1\2") + 24
    return content[:at] + struct.pack("<I", size) + content[at + 4 :]


BAD = {
    "URL": (
        zipped(gldf_members({"a.ies": IES}, place="url")),
        "[product.xml]:2: the photometry is at the URL",
    ),
    "lost file": (
        zipped({"product.xml": ONE["product.xml"]}),
        "[product.xml]:2: the archive lacks ldc/a.ies",
    ),
    "wrong id": (
        zipped({**ONE, "product.xml": ONE["product.xml"].replace('fileId="f1"', 'fileId="g"')}),
        '[product.xml]:3: no <File> has the id "g"',
    ),
    "no photometry": (zipped({"product.xml": "<Root/>"}), "[product.xml]:1: no <Photometry>"),
    "bad member": (
        zipped({**ONE, "ldc/a.ies": IES.replace("100 100", "100 x")}),
        "[ldc/a.ies]:7: ",
    ),
    "other member": (zipped({**ONE, "ldc/a.ies": "hello\n"}), "[ldc/a.ies]:1: this is not IES"),
    "cut short": (zipped(ONE)[:-30], ": the zip archive is damaged: it seems to be cut short"),
    "changed byte": (
        zipped(ONE, zipfile.ZIP_STORED).replace(b"100 100", b"100 900"),
        "[ldc/a.ies]: the zip archive is damaged: CRC",
    ),
    "huge": (
        with_stated_size(zipped(ONE), 3 << 30),
        "[ldc/a.ies]: swells to 3072 MiB, past the limit",
    ),
    "swollen": (
        with_stated_size(zipped(ONE), 40 << 20),
        "[ldc/a.ies]: swells to 40 MiB, which takes the archive past the limit",
    ),
    "larger than stated": (
        with_stated_size(zipped(ONE), 20),
        "[ldc/a.ies]: the zip archive is damaged",
    ),
}


@pytest.mark.parametrize("name", BAD)
def test_a_bad_container_is_refused_with_its_member(tmp_path, name):
    content, message = BAD[name]
    assert "lamp.gldf" + message in refusal(saved(tmp_path, content, "lamp.gldf"))


@needs_cases
def test_dials_container_gives_the_values_of_its_eulumdat_file():
    """It has 175.6 and 165.9 cd/klm at gamma 0 and 30, and 6300 lm."""
    assert probe(CASES / "public/complete.gldf", [(0, -90), (70, -60)]) == pytest.approx(
        [175.6 * 6.3, 165.9 * 6.3]
    )


@needs_cases
def test_dials_container_with_missing_files_is_refused():
    assert "[product.xml]:12: the archive lacks ldc/file.ldt" in refusal(
        CASES / "public/missing-files.gldf"
    )
