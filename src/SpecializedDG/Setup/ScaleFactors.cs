namespace SpecializedDG;

/// <summary>
/// The coordinate systems, by name. Each is orthogonal, and each axis has a girth g, a function of its own coordinate. The scale factor
/// of a direction is the product of the girths that widen it. Areas, volumes and geometric forces all follow from this table.
/// </summary>
internal static class ScaleFactors
{
    public const string Cartesian = "cartesian";
    public const double EarthRadius = 6371000, Degree = Math.PI / 180;

    public static string[] Names => [Cartesian, "cylindrical", "polar", "spherical", "geographic"];

    /// <summary>An axis' girth, and the directions that it widens, whether or not the mesh has them.</summary>
    public static (Girth Girth, int[] Widened) Of(string coordinates, int axis) => (coordinates, axis) switch
    {
        ("cylindrical", 0) => (Girth.Radius, [2]),
        ("polar", 0) => (Girth.Radius, [1]),
        ("spherical", 0) => (Girth.Radius, [1, 2]),
        ("spherical", 1) => (Girth.SineOfColatitude, [2]),
        ("geographic", 1) => (Girth.CosineOfLatitude, [0]),
        _ => (Girth.One, []),
    };

    /// <summary>The length of one unit of a coordinate, where the girths are 1.</summary>
    public static double Unit(string coordinates, double radius) => coordinates == "geographic" ? radius * Degree : 1;

    /// <summary>What kernels must have been generated for. It is empty for equal Cartesian cells and the model's own vectors.</summary>
    public static string Key(string coordinates, bool isStretched, int? components) =>
        (coordinates != Cartesian ? coordinates : isStretched ? "stretched" : "") + components;
}

internal enum Girth
{
    One,
    Radius,
    SineOfColatitude,
    CosineOfLatitude,
}
