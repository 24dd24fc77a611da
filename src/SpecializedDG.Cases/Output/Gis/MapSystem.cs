namespace SpecializedDG.Cases.Output.Gis;

/// <summary>The coordinate system of a case's results, in the form that each kind of file takes.</summary>
internal sealed partial class MapSystem(CoordinateSystem system)
{
    private const ushort ModelType = 1024, RasterType = 1025, GeodeticCode = 2048, ProjectedCode = 3072, ProjectedCitation = 3073;
    private const ushort Projected = 1, Geographic = 2, PixelIsArea = 1, UserDefined = 32767;
    private const int Wgs84 = 4326;

    public CoordinateSystem Given => system;

    public bool IsGeographic => system.IsGeographic;

    /// <summary>The well-known text, if at all possible in version 1, since GDAL reads no other from a .prj file.</summary>
    public string? Wkt { get; } = system.Wkt is { } given && given.Contains("GEOGCS", StringComparison.OrdinalIgnoreCase) ? given
        : KnownSystems.WktOf(system.Epsg ?? 0) ?? system.Wkt;

    /// <summary>The terrain's own keys, or else its code, or else its text in a citation, where ArcGIS and GDAL look for it.</summary>
    public GeoKeys? Keys => system switch
    {
        { GeoKeys: { } own } => own,
        { Epsg: < UserDefined and var code } => system.IsGeographic
            ? Directory(Geographic, [GeodeticCode, 0, 1, (ushort)code], "")
            : Directory(Projected, [ProjectedCode, 0, 1, (ushort)code], ""),
        _ when Wkt is not null && $"ESRI PE String = {Unprintable().Replace(Wkt, " ")}|" is { Length: <= ushort.MaxValue } text =>
            Directory(UserDefined, [ProjectedCitation, GeoTiffWriter.GeoAsciiParams, (ushort)text.Length, 0], text),
        _ => null,
    };

    /// <summary>The unit of x and y as CF spells it, if it is known.</summary>
    public string? LengthUnit => system.IsGeographic ? null : Number(Unit().Match(Wkt ?? "")) switch
    {
        1 => "m",
        0.3048 => "ft",
        > 0.3048006 and < 0.3048007 => "US_survey_foot",
        _ => null,
    };

    /// <summary>Null where the coordinates are not those of a map, or no file told their system.</summary>
    public static MapSystem? Of(Case source) => source.Problem.Mesh switch
    {
        { Coordinates: Coordinates.Geographic } mesh =>
            new(source.CoordinateSystem is { IsGeographic: true } given ? given : Globe(mesh.Radius)),
        { Coordinates: Coordinates.Cartesian, Dimension: > 1 } when source.CoordinateSystem is { } given => new(given),
        _ => null,
    };

    /// <summary>What the files that the case writes cannot say about their system.</summary>
    public static IEnumerable<string> Warnings(Case source)
    {
        if (Of(source) is not { Wkt: null, Given: var known })
        {
            yield break;
        }

        var lack = $"{source.Path}: output: sdg does not have the definition of the coordinate system, {known}, so";
        var from = known.Epsg is { } code ? $"EPSG:{code}" : "TERRAIN.tif";
        if (source.Output.Maps is not null && AsciiGridWriter.Fits(source.Problem.Mesh)
            && !source.Output.Formats.HasFlag(OutputFormats.GeoTiff))
        {
            yield return $"{lack} the .asc maps get no .prj file. Add \"geotiff\" to output.formats for maps that carry the system, "
                + $"or make the file: gdalsrsinfo -o wkt_esri --single-line {from} > max_depth.prj";
        }

        if (known.Epsg is null && source.Output.Formats.HasFlag(OutputFormats.NetCdf))
        {
            yield return $"{lack} {ResultFiles.NetCdf} does not name it. Assign it in the GIS, or give the terrain an EPSG code.";
        }
    }

    /// <summary>The attributes of a CF grid mapping. GDAL takes the text or, without one, the code in <c>srid</c>.</summary>
    public IEnumerable<NetCdfAttribute> GridMapping()
    {
        var method = Method().Match(Wkt ?? "").Groups[1].Value.ToLowerInvariant();
        NetCdfAttribute[] origin =
        [
            .. Parameter("latitude_of_projection_origin", "latitude_of_origin"),
            .. Parameter("longitude_of_central_meridian", "central_meridian"),
            .. Parameter("false_easting", "false_easting"), .. Parameter("false_northing", "false_northing"),
        ];
        return
        [
            .. system.IsGeographic ? [new("grid_mapping_name", "latitude_longitude")]
                : method == "transverse_mercator"
                    ? [new("grid_mapping_name", method), .. origin, .. Parameter("scale_factor_at_central_meridian", "scale_factor")]
                : Array.Empty<NetCdfAttribute>(),
            .. NetCdfAttribute.IfKnown("crs_wkt", Wkt),
            .. NetCdfAttribute.IfKnown("spatial_ref", Wkt),
            .. NetCdfAttribute.IfKnown("epsg_code", system.Epsg is { } code ? $"EPSG:{code}" : null),
            .. NetCdfAttribute.IfKnown("srid", Wkt is null && system.Epsg is { } alone ? $"EPSG:{alone}" : null),
        ];
    }

    /// <summary>Longitudes and latitudes on the Earth are taken for those of WGS 84.</summary>
    private static CoordinateSystem Globe(double radius) => radius == Geometry.Plain.Radius
        ? new() { IsGeographic = true, Epsg = Wgs84 }
        : new()
        {
            IsGeographic = true,
            Wkt = FormattableString.Invariant(
                $"GEOGCS[\"Sphere\",DATUM[\"Sphere\",SPHEROID[\"Sphere\",{radius},0]],{KnownSystems.Degrees}]"),
        };

    private static GeoKeys Directory(ushort model, ushort[] key, string text) =>
        new([1, 1, 0, 3, ModelType, 0, 1, model, RasterType, 0, 1, PixelIsArea, .. key], [], text);

    private static double? Number(Match match) =>
        double.TryParse(match.Groups["number"].Value, CultureInfo.InvariantCulture, out var number) ? number : null;

    private NetCdfAttribute[] Parameter(string attribute, string name) =>
        Number(Regex.Match(Wkt ?? "", $"""PARAMETER\s*\[\s*"{name}"\s*,(?<number>[^\],]*)""", RegexOptions.IgnoreCase)) is { } value
            ? [new(attribute, value)] : [];

    [GeneratedRegex("""PROJECTION\s*\[\s*"([^"]*)""", RegexOptions.IgnoreCase)]
    private static partial Regex Method();

    [GeneratedRegex("""PROJECTION\s*\[.*?\bUNIT\s*\[\s*"[^"]*"\s*,(?<number>[^\],]*)""", RegexOptions.IgnoreCase | RegexOptions.Singleline)]
    private static partial Regex Unit();

    [GeneratedRegex("[^ -{}~]")]
    private static partial Regex Unprintable();
}
