"""Synthetic TM-33 and GLDF files, for the tests and as the fuzzers' first inputs."""

import io
import json
import zipfile

PLANES = [0, 90, 180, 270]
GAMMAS = [0, 30, 90]


def candela(h, v):
    return 900 + h - 7 * v


def emitter(h=PLANES, v=GAMMAS, description="LED", **fields):
    return {
        "h": h,
        "v": v,
        "description": description,
        "fields": {"NumberHorz": len(h), "NumberVert": len(v), **fields},
    }


def tm33_xml(*emitters, goniometer=None, root="IESTM33-22"):
    lines = [
        '<?xml version="1.1" encoding="UTF-8"?>',
        f"<{root}>",
        "<Header><Laboratory>Synthetic &amp; Söhne</Laboratory></Header>",
    ]
    lines += [
        f"<Equipment><Gonioradiometer><Type>{goniometer}</Type></Gonioradiometer></Equipment>"
        if goniometer
        else ""
    ]
    for one in emitters:
        fields = "".join(f"<{key}>{value}</{key}>" for key, value in one["fields"].items())
        lines += [
            f"<Emitter><Description>{one['description']}</Description><LuminousData>"
            f"<LuminousIntensity>{fields}"
        ]
        lines += [
            f'<IntData h="{h}" v="{v}">{candela(h, v)}</IntData>'
            for h in one["h"]
            for v in one["v"]
        ]
        lines += [
            "</LuminousIntensity></LuminousData>",
            '<SpectralData><AngularSpectral><IntData h="0" v="0" w="555">1</IntData>'
            '</AngularSpectral></SpectralData></Emitter>',
        ]
    return "\n".join([*lines, f"</{root}>\n"])


def tm33_json(*emitters, goniometer=None, layout="rows"):
    def points(h, v):
        rows = [[candela(x, y) for y in v] for x in h]
        return {
            "rows": {"IntDataSymm": {"h": h, "v": v, "IntData": rows}},
            "flat": {"h": h, "v": v, "IntDataSymm": sum(rows, [])},
            "triples": {"IntDataNoSymm": [[x, y, candela(x, y)] for y in v for x in h]},
        }[layout]

    content = {"FileType": "IESTM33-22", "Header": {"Laboratory": "Synthetic & Söhne"}}
    content["Emitter"] = [
        {
            "Description": one["description"],
            "LuminousData": {"LuminousIntensity": {**one["fields"], **points(one["h"], one["v"])}},
        }
        for one in emitters
    ]
    if goniometer:
        content["Equipment"] = {"Gonioradiometer": {"Type": goniometer}}
    return json.dumps(content, indent=1, sort_keys=True) + "\n"


def zipped(members, compression=zipfile.ZIP_DEFLATED):
    stream = io.BytesIO()
    with zipfile.ZipFile(stream, "w", compression) as archive:
        for name, content in members.items():
            archive.writestr(name, content)
    return stream.getvalue()


def gldf_members(files, light="", place="localFileName"):
    """`files` maps names to contents. Each gets a photometry, an emitter and a variant."""

    def each(form):
        return "\n".join(
            form.format(number=number, name=name) for number, name in enumerate(files, 1)
        )

    listed = each(f'<File id="f{{number}}" contentType="ldc/ies" type="{place}">{{name}}</File>')
    photometries = each(
        '<Photometry id="p{number}"><PhotometryFileReference fileId="f{number}"/></Photometry>'
    )
    emitters = each(
        '<Emitter id="e{number}"><FixedLightEmitter><PhotometryReference photometryId="p{number}"/>'
        + light
        + "</FixedLightEmitter></Emitter>"
    )
    variants = each(
        '<Variant id="v{number}"><Geometry><EmitterReference emitterId="e{number}"/></Geometry>'
        '</Variant>'
    )
    product = (
        "\ufeff<Root><Header><Manufacturer>Synthetic</Manufacturer></Header>"
        f"<GeneralDefinitions>\n<Files>{listed}</Files>\n"
        f"<Photometries>{photometries}</Photometries>\n"
        f"<Emitters>{emitters}</Emitters></GeneralDefinitions>\n"
        f"<ProductDefinitions><Variants>{variants}</Variants></ProductDefinitions></Root>"
    )
    return {"product.xml": product, **{f"ldc/{name}": content for name, content in files.items()}}
