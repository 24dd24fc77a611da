namespace SpecializedDG.Cases.Data;

/// <summary>The three tags in which a GeoTIFF gives its coordinate system, ready to be written to another whose pixels are areas.</summary>
/// <param name="Directory">GeoKeyDirectoryTag, 34735.</param>
/// <param name="Doubles">GeoDoubleParamsTag, 34736; may be empty.</param>
/// <param name="Ascii">GeoAsciiParamsTag, 34737, without its closing zero; may be empty. Each character is one byte.</param>
public sealed record GeoKeys(IReadOnlyList<ushort> Directory, IReadOnlyList<double> Doubles, string Ascii);

/// <summary>What the coordinates of a data file mean, in whichever forms the file gives.</summary>
public sealed partial record CoordinateSystem
{
    private const int Wgs84 = 4326;

    /// <summary>Parameters of one system agree to this share, however they were printed.</summary>
    private const double SameParameter = 1e-7;

    /// <summary>The EPSG code of the horizontal system.</summary>
    public int? Epsg { get; init; }

    /// <summary>The well-known text, from a .prj file or a NetCDF grid mapping.</summary>
    public string? Wkt { get; init; }

    /// <summary>The keys of a GeoTIFF.</summary>
    public GeoKeys? GeoKeys { get; init; }

    /// <summary>What the file calls the system.</summary>
    public string? Name { get; init; }

    /// <summary>Whether the coordinates are degrees of longitude and latitude.</summary>
    public bool IsGeographic { get; init; }

    /// <summary>The system of the .prj file beside a raster, if there is one.</summary>
    internal static CoordinateSystem? Beside(string path) =>
        ((string[])[".prj", ".PRJ"]).Select(ending => Path.ChangeExtension(path, ending)).FirstOrDefault(File.Exists) is { } file
            ? FromWkt(TextFile.Read(file))
            : null;

    /// <summary>Reads either version of the well-known text, also in ESRI's dialect. Any other text gives null.</summary>
    internal static CoordinateSystem? FromWkt(string text)
    {
        if (Horizontal().Match(text) is not { Success: true } start)
        {
            return null;
        }

        var name = start.Groups["name"].Value;
        return new()
        {
            Wkt = text.Trim(),
            Name = name,
            IsGeographic = start.Groups["kind"].Value.StartsWith("GEO", StringComparison.OrdinalIgnoreCase),
            Epsg = OwnCode(text, start.Index) ?? CodeOfName(name),
        };
    }

    /// <summary>Reads a name such as <c>EPSG:32633</c> or <c>urn:ogc:def:crs:OGC:1.3:CRS84</c>.</summary>
    internal static CoordinateSystem? FromCode(string text) =>
        (text.EndsWith("CRS84", StringComparison.Ordinal) ? Wgs84 : Number(Code().Match(text))) is { } code
            ? new() { Epsg = code, IsGeographic = code is Wgs84 or 4258 or 4269 }
            : null;

    /// <summary>The name and the code, for messages.</summary>
    public override string ToString() => (Name, Epsg) switch
    {
        (null, null) => IsGeographic ? "longitude and latitude" : "a projection without a name",
        (null, _) => $"EPSG:{Epsg}",
        _ => Fault.Quote(Name) + (Epsg is null ? "" : $" (EPSG:{Epsg})"),
    };

    /// <summary>True only where the files prove it, since there is no register here to look a code up in.</summary>
    internal bool DiffersFrom(CoordinateSystem other)
    {
        if (IsGeographic != other.IsGeographic || (Epsg is not null && other.Epsg is not null))
        {
            return Epsg is null || Epsg != other.Epsg;
        }

        if (Number(Zone().Match(Name ?? "")) is { } zone && Number(Zone().Match(other.Name ?? "")) is { } otherZone && zone != otherZone)
        {
            return true;
        }

        // Dialects leave out parameters that others repeat, so one set may be a part of the other.
        static bool HasStranger(double[] own, double[] others) =>
            own.Any(value => !others.Any(known => Math.Abs(known - value) <= SameParameter * Math.Abs(value)));
        var (mine, theirs) = (Parameters(), other.Parameters());
        return HasStranger(mine, theirs) && HasStranger(theirs, mine);
    }

    private static int? Number(Match match) => match.Success ? int.Parse(match.Groups["number"].Value, CultureInfo.InvariantCulture) : null;

    /// <summary>The code of the element that begins here, and not that of its datum or its unit.</summary>
    private static int? OwnCode(string text, int start)
    {
        var (depth, quoted) = (0, false);
        for (var at = start; at < text.Length; at++)
        {
            quoted ^= text[at] == '"';
            depth += quoted ? 0 : text[at] == '[' ? 1 : text[at] == ']' ? -1 : 0;
            if (!quoted && depth == 0 && text[at] == ']')
            {
                break;
            }

            if (!quoted && depth == 1 && text[at] == ',' && Number(Authority().Match(text, at)) is { } code)
            {
                return code;
            }
        }

        return null;
    }

    /// <summary>ESRI's dialect has no codes, but those of the commonest systems follow from their names.</summary>
    private static int? CodeOfName(string name) => name switch
    {
        "GCS_WGS_1984" => Wgs84,
        "GCS_ETRS_1989" => 4258,
        "GCS_North_American_1983" => 4269,
        "British_National_Grid" => 27700,
        _ => Number(Zone().Match(name)) switch
        {
            { } zone and <= 60 when name == $"WGS_1984_UTM_Zone_{zone}N" => 32600 + zone,
            { } zone and <= 60 when name == $"WGS_1984_UTM_Zone_{zone}S" => 32700 + zone,
            { } zone and >= 28 and <= 37 when name == $"ETRS_1989_UTM_Zone_{zone}N" => 25800 + zone,
            { } zone and <= 23 when name == $"NAD_1983_UTM_Zone_{zone}N" => 26900 + zone,
            _ => null,
        },
    };

    private double[] Parameters() =>
        [.. Parameter().Matches(Wkt ?? "").Select(match => double.Parse(match.Groups["number"].Value, CultureInfo.InvariantCulture))];

    [GeneratedRegex("""\b(?<kind>PROJCS|PROJCRS|GEOGCS|GEOGCRS|GEODCRS)\s*\[\s*"(?<name>[^"]*)["]""", RegexOptions.IgnoreCase)]
    private static partial Regex Horizontal();

    [GeneratedRegex("""\G,\s*(AUTHORITY|ID)\s*\[\s*"EPSG"\s*,\s*"?(?<number>[0-9]{1,6})""", RegexOptions.IgnoreCase)]
    private static partial Regex Authority();

    [GeneratedRegex("""(PARAMETER|SPHEROID|ELLIPSOID)\s*\[\s*"[^"]*"\s*,\s*(?<number>-?[0-9]+(\.[0-9]+)?)""", RegexOptions.IgnoreCase)]
    private static partial Regex Parameter();

    [GeneratedRegex("EPSG:([0-9.]*:)?(?<number>[0-9]{1,6})$", RegexOptions.IgnoreCase)]
    private static partial Regex Code();

    [GeneratedRegex("UTM.zone.(?<number>[0-9]{1,2})", RegexOptions.IgnoreCase)]
    private static partial Regex Zone();
}
