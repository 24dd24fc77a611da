"""Writes the synthetic data of town.json into the current folder. It needs Debian's python3-gdal and python3-netcdf4."""
import json
import netCDF4
import numpy as np
from osgeo import gdal, osr

gdal.UseExceptions()
EAST, NORTH, EPSG = 500000, 5400000, 32632
system = osr.SpatialReference()
system.ImportFromEPSG(EPSG)


def river(x):
    return 80 + 8 * np.cos(2 * np.pi * x / 400)


def terrain():
    """The channel falls 1 in 500. Its bed is 30 m wide, and its banks rise 1.5 m in 10 m."""
    x, y = np.meshgrid(np.arange(-19, 420, 2), np.arange(259, -20, -2))
    off = np.abs(y - river(x))
    land = np.clip((off - 25) / 30, 0, 1)
    hills = 0.0012 * np.maximum(y - 170, 0) ** 2 + 0.002 * np.maximum(35 - y, 0) ** 2
    swells = 0.2 * np.sin(x / 23 + y / 41) * np.cos(y / 19 - x / 67)
    gully = (0.4 + 0.2 * hills) * np.exp(-((x - 95 - 10 * np.sin(y / 25)) / 14) ** 2) * (y > river(x))
    bed = 100 - 0.002 * x + 0.15 * np.clip(off - 15, 0, 10) + 0.008 * np.maximum(off - 25, 0) + hills + land * (swells - gully)
    file = gdal.GetDriverByName("GTiff").Create("terrain.tif", *bed.shape[::-1], 1, gdal.GDT_Float32, ["COMPRESS=DEFLATE", "PREDICTOR=3"])
    file.SetGeoTransform([EAST - 20, 2, 0, NORTH + 260, 0, -2])
    file.SetProjection(system.ExportToWkt())
    file.GetRasterBand(1).WriteArray(np.round(bed * 1024) / 1024)


def storm():
    """The rain is a third heavier at the north side than at the middle, and as much lighter at the south side."""
    minutes, rates = [0, 5, 10, 15, 20, 25, 30], [0, 60, 90, 30, 0, 0, 0]
    x, y = np.arange(-40, 441, 80), np.arange(-40, 281, 80)
    with netCDF4.Dataset("storm.nc", "w", format="NETCDF3_CLASSIC") as file:
        file.setncatts({"Conventions": "CF-1.8", "title": "A synthetic storm"})
        for name, values, units in ("time", minutes, "minutes since 2000-01-01"), ("y", NORTH + y, "m"), ("x", EAST + x, "m"):
            file.createDimension(name, len(values))
            axis = file.createVariable(name, "f8", (name,))
            axis.setncatts({"units": units, "axis": name[0].upper()})
            axis[:] = values
        file.createVariable("crs", "i4").crs_wkt = system.ExportToWkt()
        rain = file.createVariable("rain", "f4", ("time", "y", "x"))
        rain.setncatts({"units": "mm h-1", "grid_mapping": "crs"})
        rain[:] = np.einsum("t,y,x->tyx", rates, 1 + (y - 120) / 360, np.ones(len(x)))


def polygons(name, shapes):
    features = ",\n".join(json.dumps({
        "type": "Feature", "properties": properties,
        "geometry": {"type": "Polygon", "coordinates": [[[EAST + x, NORTH + round(y, 1)] for x, y in ring + ring[:1]]]},
    }) for properties, ring in shapes)
    crs = json.dumps({"type": "name", "properties": {"name": f"urn:ogc:def:crs:EPSG::{EPSG}"}})
    with open(name, "w") as file:
        file.write(f'{{"type": "FeatureCollection", "crs": {crs}, "features": [\n{features}\n]}}\n')


def box(x, y, width, height):
    return [(x, y), (x + width, y), (x + width, y + height), (x, y + height)]


terrain()
storm()
polygons("buildings.geojson", [({"name": name}, box(x, y, width, 20)) for name, x, y, width in [
    ("mill", 160, 120, 20), ("school", 200, 120, 40), ("inn", 280, 120, 20),
    ("farm", 180, 160, 20), ("hall", 220, 160, 20), ("terrace", 260, 160, 40)]])
along = range(-20, 421, 20)
polygons("land.geojson", [
    ({"use": "wood", "n": 0.1}, [(-20, 150), (60, 135), (135, 190), (420, 205), (420, 260), (-20, 260)]),
    ({"use": "streets", "n": 0.02}, box(150, 110, 165, 80)),
    ({"use": "river", "n": 0.03}, [(x, river(x) - 25) for x in along] + [(x, river(x) + 25) for x in reversed(along)])])
