"""Draw the README's animation from the stills of `explore.bromwich`: `make animation`."""

import io
from pathlib import Path

import numpy as np
from PIL import Image

from pentagonal_nb import explore

TARGET = Path(__file__).parents[1] / "docs" / "images" / "proof.gif"
LINES = np.linspace(0, -15, 76).round(2)
FIRST_MS, STEP_MS, LAST_MS = 1200, 130, 2500
COLOURS = 255  # one more marks the pixels that stay


def stills() -> list[Image.Image]:
    """One picture for each of the `LINES`."""
    explorer, pictures = explore.bromwich(height=40), []
    for c in LINES:
        explorer.set(c=float(c))
        pictures.append(Image.open(io.BytesIO(explorer.still())))
    return pictures


def main() -> None:
    pictures = stills()
    size = pictures[0].width, max(picture.height for picture in pictures)
    frames = [Image.new("RGB", size, "white") for _ in pictures]
    for frame, picture in zip(frames, pictures, strict=True):
        frame.paste(picture, (0, size[1] - picture.height))  # the equation's height varies
    # With one palette and no dithering, a frame stores only the pixels that have changed.
    palette = frames[len(frames) // 2].quantize(COLOURS, Image.Quantize.MAXCOVERAGE, kmeans=3)
    first, *rest = (x.quantize(palette=palette, dither=Image.Dither.NONE) for x in frames)
    colours = np.reshape(first.getpalette(), (-1, 3))
    colours[first.getpixel((0, 0))] = 255  # quantizing leaves the paper a little grey
    for frame in (first, *rest):
        frame.putpalette(colours.ravel().tolist())
    durations = [FIRST_MS, *[STEP_MS] * (len(rest) - 1), LAST_MS]
    first.save(TARGET, save_all=True, append_images=rest, duration=durations, loop=0)
    print(f"{TARGET}: {len(frames)} frames, {TARGET.stat().st_size / 1000:.0f} kB")


if __name__ == "__main__":
    main()
