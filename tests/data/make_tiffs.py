"""Writes tests/data/tiff. Needs `pip install imagecodecs rasterio tifffile`."""

from pathlib import Path

import numpy as np
import rasterio
import tifffile

FOLDER = Path(__file__).parent / "tiff"
TILES = {"tiled": True, "blockxsize": 16, "blockysize": 16}


def block(level, ground, dtype, margin=None):
    """A block on 50x40 pixels. A margin fills the top row of tiles and the outermost pixels."""
    image = np.full((40, 50, np.size(level)), ground, dtype)
    image[20:37, 18:45] = level
    if margin is not None:
        image[:16] = image[-1] = image[:, 0] = image[:, -1] = margin
    return image


def gdal(name, image, overviews=(), **options):
    height, width, count = image.shape
    shape = {"width": width, "height": height, "count": count, "dtype": image.dtype}
    with rasterio.open(FOLDER / f"{name}.tif", "w", "GTiff", **shape, **options) as file:
        file.write(np.moveaxis(image, 2, 0))
        file.build_overviews(overviews)


def write(name, image, **options):
    tifffile.imwrite(FOLDER / f"{name}.tif", image.squeeze(), metadata=None, **options)


def main():
    FOLDER.mkdir(exist_ok=True)
    grey, colour = block(255, 0, "u1"), block((250, 220, 200), (10, 30, 20), "u1")
    packed = {"compress": "deflate", "sparse_ok": True, **TILES}
    gdal("block-sparse-tiles", grey, sparse_ok=True, **TILES)
    gdal("block-sparse-strips", grey, sparse_ok=True, blockysize=8, compress="packbits")
    gdal("block-nodata-0", grey, nodata=0, **packed)
    gdal("block-nodata-255", block(1, 0, "u1", 255), nodata=255, **packed)
    gdal("block-nodata-signed", block(200, 900, "i2", -9999), nodata=-9999, predictor=2, **packed)
    lowest = float(np.finfo("f4").min)
    gdal("block-nodata-float", block(0.9, 0.1, "f4", lowest), nodata=lowest, predictor=3, **packed)
    gdal("block-overviews", grey, (2, 4), compress="lzw", **TILES)
    gdal("block-12-bits", block(4000, 90, "u2"), nbits=12, **packed)
    gdal("block-group4-tiles", grey // 255, nbits=1, compress="ccittfax4", **TILES)
    gdal("block-jpeg-ycbcr", colour, compress="jpeg", photometric="ycbcr", **TILES)
    gdal("block-jpeg-planes", colour, compress="jpeg", interleave="band", blockysize=16)
    gdal("block-rgb-planes-lzw", colour, compress="lzw", predictor=2, interleave="band", **TILES)

    planes = {"photometric": "rgb", "planarconfig": "separate", "tile": (16, 16)}
    predicted = {"compression": "lzw", "predictor": True, "tile": (32, 16)}
    deep = colour.astype("u2") * 257
    write("block-rgb-planes-tiles", np.moveaxis(colour, 2, 0), compression="packbits", **planes)
    write("block-rgb16-planes", np.moveaxis(deep, 2, 0), compression="zlib", **planes)
    write("block-rgb16-big-endian", deep, byteorder=">", **predicted)
    write("block-rgba", block((9, 9, 9, 255), 0, "u1"), **predicted)
    write("block-int32-bigtiff", block(-70000, 5, "i4"), bigtiff=True, **predicted)
    write("block-float16", block(0.75, 0.25, "f2"), **predicted)
    write("block-float64-big-endian", block(7.5, -2, "f8"), byteorder=">", **predicted)
    write("block-1-bit-tiles", grey > 0, tile=(16, 16))

    rows, columns = np.mgrid[:451, :462]
    disc = (columns - 300) ** 2 + (rows - 290) ** 2 < 170**2
    write("disc-lzw-tiles", disc.astype("u1") * 255, compression="lzw", tile=(256, 256))
    labels = block(1, 0, "u1")
    labels[10:20, 18:28] = 2
    gdal("labels-nodata-0", labels, nodata=0, **packed)
    gdal("empty-nodata-255", block(0, 0, "u1", 255), nodata=255, **packed)
    stack = np.stack([grey * 0, grey // 255, labels])
    write("stack", stack, photometric="minisblack", compression="zlib")


if __name__ == "__main__":
    main()
