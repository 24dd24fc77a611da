namespace SpecializedDG.Cases.Output.Gis;

/// <summary>The definitions behind the commonest EPSG codes. A GeoTIFF gives a code alone, and a .prj file must spell it out.</summary>
internal static class KnownSystems
{
    public const string Degrees = "PRIMEM[\"Greenwich\",0],UNIT[\"degree\",0.0174532925199433]";

    private const string Grs80 = "\"GRS 1980\",6378137,298.257222101";

    private static readonly Datum Wgs84 = new(4326, "WGS 84", "WGS_1984", "\"WGS 84\",6378137,298.257223563");
    private static readonly Datum Etrs89 = new(4258, "ETRS89", "European_Terrestrial_Reference_System_1989", Grs80);
    private static readonly Datum Nad83 = new(4269, "NAD83", "North_American_Datum_1983", Grs80);
    private static readonly Datum Nad2011 = new(6318, "NAD83(2011)", "NAD83_National_Spatial_Reference_System_2011", Grs80);
    private static readonly Datum Gda94 = new(4283, "GDA94", "Geocentric_Datum_of_Australia_1994", Grs80);
    private static readonly Datum Gda2020 = new(7844, "GDA2020", "Geocentric_Datum_of_Australia_2020", Grs80);
    private static readonly Datum Rgf93 = new(4171, "RGF93 v1", "Reseau_Geodesique_Francais_1993_v1", Grs80);
    private static readonly Datum Amersfoort = new(4289, "Amersfoort", "Amersfoort", "\"Bessel 1841\",6377397.155,299.1528128");
    private static readonly Datum Osgb36 =
        new(4277, "OSGB36", "Ordnance_Survey_of_Great_Britain_1936", "\"Airy 1830\",6377563.396,299.3249646");

    /// <summary>The well-known text in version 1, or null for a code that is not listed here.</summary>
    public static string? WktOf(int code) => code switch
    {
        >= 32601 and <= 32660 => Zone(code, Wgs84, code - 32600),
        >= 32701 and <= 32760 => Zone(code, Wgs84, code - 32700, isSouth: true),
        >= 25828 and <= 25837 => Zone(code, Etrs89, code - 25800),
        >= 26901 and <= 26923 => Zone(code, Nad83, code - 26900),
        >= 6330 and <= 6348 => Zone(code, Nad2011, code - 6329),
        >= 28348 and <= 28358 => Zone(code, Gda94, code - 28300, isSouth: true, $"MGA zone {code - 28300}"),
        >= 7846 and <= 7859 => Zone(code, Gda2020, code - 7800, isSouth: true, $"MGA zone {code - 7800}"),
        27700 => Projected(code, Osgb36, "British National Grid", "Transverse_Mercator", new(49, -2, 400000, -100000),
            Parameter("scale_factor", 0.9996012717)),
        28992 => Projected(code, Amersfoort, "RD New", "Oblique_Stereographic", new(52.1561605555556, 5.38763888888889, 155000, 463000),
            Parameter("scale_factor", 0.9999079)),
        2154 => Projected(code, Rgf93, "Lambert-93", "Lambert_Conformal_Conic_2SP", new(46.5, 3, 700000, 6600000),
            Parameter("standard_parallel_1", 49) + Parameter("standard_parallel_2", 44)),
        _ => Array.Find([Wgs84, Etrs89, Nad83, Nad2011, Gda94, Gda2020, Rgf93, Amersfoort, Osgb36], datum => datum.Code == code)?.Wkt,
    };

    private static string Zone(int code, Datum datum, int zone, bool isSouth = false, string? name = null) =>
        Projected(code, datum, name ?? $"UTM zone {zone}{(isSouth ? 'S' : 'N')}", "Transverse_Mercator",
            new(0, (6 * zone) - 183, 500000, isSouth ? 10000000 : 0), Parameter("scale_factor", 0.9996));

    private static string Projected(int code, Datum datum, string name, string method, Origin origin, string shape) =>
        $"PROJCS[\"{datum.Title} / {name}\",{datum.Wkt},PROJECTION[\"{method}\"],"
        + Parameter("latitude_of_origin", origin.Latitude) + Parameter("central_meridian", origin.Longitude) + shape
        + Parameter("false_easting", origin.Easting) + Parameter("false_northing", origin.Northing)
        + $"UNIT[\"metre\",1],AXIS[\"Easting\",EAST],AXIS[\"Northing\",NORTH],AUTHORITY[\"EPSG\",\"{code}\"]]";

    private static string Parameter(string name, double value) => FormattableString.Invariant($"PARAMETER[\"{name}\",{value}],");

    private sealed record Origin(double Latitude, double Longitude, double Easting, double Northing);

    private sealed record Datum(int Code, string Title, string Name, string Spheroid)
    {
        public string Wkt => $"GEOGCS[\"{Title}\",DATUM[\"{Name}\",SPHEROID[{Spheroid}]],{Degrees},AUTHORITY[\"EPSG\",\"{Code}\"]]";
    }
}
