"""The script one would write without panelsheet: Pillow and numpy, vesa-24, 1100 x 1125.

usage: baseline.py PICTURE.png PHOTO.jpg RUNS
Prints the best CPU times in ms, and each lane's CRC-32 to show that the work is the same.
"""

import io
import json
import sys
import time
import zlib
from collections.abc import Callable

import numpy as np
from PIL import Image

H_TOTAL, V_TOTAL = 1100, 1125


def pack(words: np.ndarray) -> bytes:
    """Closes the gaps between 7-bit words, eight at a time in a 64-bit number."""
    count = words.size
    padded = np.zeros(-(-count // 8) * 8, np.uint8)
    padded[:count] = words.ravel()
    x = padded.view(">u8").astype(np.uint64)
    for shift, low in ((1, 0x007F007F007F007F), (2, 0x00003FFF00003FFF), (4, 0x000000000FFFFFFF)):
        kept = x & np.uint64(low)
        x ^= kept
        x >>= np.uint64(shift)
        x |= kept
    return x.astype(">u8").view(np.uint8).reshape(-1, 8)[:, 1:].tobytes()[: -(-count * 7 // 8)]


def pack_bits(words: np.ndarray) -> bytes:
    """The usual way: one byte a bit, then packbits."""
    return np.packbits(np.unpackbits(words.ravel()).reshape(-1, 8)[:, 1:]).tobytes()


def encode(pixels: np.ndarray, packer: Callable[[np.ndarray], bytes]) -> dict[str, str]:
    lanes = {}
    clock = packer(np.full(H_TOTAL * V_TOTAL, 0b1100011, np.uint8))
    frame = np.zeros((V_TOTAL, H_TOTAL), np.uint8)
    for first, link in enumerate("OE"):
        r, g, b = (np.ascontiguousarray(pixels[:, first::2, channel]) for channel in range(3))
        words = (
            (g & 1) << 6 | r & 0x3F,
            (b & 3) << 5 | g >> 1 & 0x1F,
            0x40 | b >> 2 & 0xF,
            b >> 6 << 4 | g >> 6 << 2 | r >> 6,
        )
        for index, active in enumerate(words):
            frame[: active.shape[0], : active.shape[1]] = active
            lanes[f"{link}{index}"] = packer(frame)
        lanes[f"{link}C"] = clock
    return {name: f"{zlib.crc32(lane):08x}" for name, lane in lanes.items()}


def best_ms(runs: int, work: Callable[[], object]) -> float:
    times = []
    for _ in range(runs):
        start = time.process_time()
        work()
        times.append((time.process_time() - start) * 1000)
    return min(times)


def main() -> None:
    with open(sys.argv[1], "rb") as file:
        png = file.read()
    with open(sys.argv[2], "rb") as file:
        jpeg = file.read()
    runs = int(sys.argv[3])

    def read() -> np.ndarray:
        return np.asarray(Image.open(io.BytesIO(png)))

    pixels = read()
    result: dict[str, object] = {
        "jpegMs": best_ms(runs, lambda: Image.open(io.BytesIO(jpeg)).resize((1440, 1080), Image.Resampling.LANCZOS))
    }
    for name, packer in (("packbits", pack_bits), ("shifts", pack)):
        result[name] = {
            "pixels": best_ms(runs, lambda: encode(pixels, packer)),
            "image": best_ms(runs, lambda: encode(read(), packer)),
            "checksums": encode(pixels, packer),
        }
    print(json.dumps(result))


main()
