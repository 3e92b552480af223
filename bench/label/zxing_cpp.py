"""Reads a JSON list of picture paths, and prints the texts that zxing-cpp finds in each.

With `--time PATH`, prints the CPU milliseconds that decoding and scanning that photo take.
"""

import json
import sys
import time
import timeit
from importlib.metadata import version

import zxingcpp
from PIL import Image

FORMAT = zxingcpp.BarcodeFormat
FORMATS = [FORMAT.Code128, FORMAT.Code39, FORMAT.DataMatrix, FORMAT.QRCode]


def texts(path: str) -> list[str]:
    picture = Image.open(path).convert("RGBA")
    on_white = Image.alpha_composite(Image.new("RGBA", picture.size, "white"), picture)
    found = zxingcpp.read_barcodes(on_white.convert("L"), formats=FORMATS, text_mode=zxingcpp.TextMode.Plain)
    return [barcode.text for barcode in found]


def measure_cpu_ms(path: str) -> float:
    def scan_photo() -> None:
        zxingcpp.read_barcodes(Image.open(path).convert("L"), formats=FORMATS)

    return 1000 * min(timeit.repeat(scan_photo, timer=time.process_time, repeat=3, number=1))


if sys.argv[1:2] == ["--time"]:
    print(measure_cpu_ms(sys.argv[2]))
else:
    print(json.dumps({"version": version("zxing-cpp"), "texts": [texts(path) for path in json.load(sys.stdin)]}))
