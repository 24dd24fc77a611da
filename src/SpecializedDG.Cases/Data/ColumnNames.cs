namespace SpecializedDG.Cases.Data;

/// <summary>What the columns of tables are commonly called.</summary>
internal static partial class ColumnNames
{
    public static readonly string[] X =
        ["x", "easting", "east", "point_x", "xcoord", "x_coord", "utm_x", "rechtswert", "distance", "chainage"];
    public static readonly string[] Y = ["y", "northing", "north", "point_y", "ycoord", "y_coord", "utm_y", "hochwert"];
    public static readonly string[] Time = ["time", "seconds", "zeit", "t"];
    private static readonly string[] Counters = ["id", "fid", "objectid", "pointid", "index", "no", "nr"];
    private static readonly string[] Units =
        ["", "-", "s", "sec", "m", "km", "cm", "mm", "ft", "kg", "pa", "unit", "units", "metres", "meters"];

    /// <summary>A name without its unit: "x [m]", "x (m)", "x_m", "x/m" and "x in m" are "x".</summary>
    public static string Bare(string name) => Unit().Replace(name, "").Trim();

    public static bool IsCoordinate(string name) => IsAmong(name, X) || IsAmong(name, Y) || IsAmong(name, Time);

    public static bool IsCounter(string name) => IsAmong(name, Counters);

    public static bool IsUnit(string name) => IsAmong(name, Units) || (name.Contains('/', StringComparison.Ordinal) && !IsCoordinate(name));

    private static bool IsAmong(string name, string[] names) => names.Contains(Bare(name), StringComparer.OrdinalIgnoreCase);

    [GeneratedRegex(@"[(\[].*|(?<=\w)(_| ?/ ?| in )(m|km|ft|s|sec)$")]
    private static partial Regex Unit();
}
