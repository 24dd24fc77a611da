namespace SpecializedDG.Language.Laws;

/// <summary>What a law and its kernels must know of a mesh. The default is one of equal Cartesian cells.</summary>
public sealed record Geometry
{
    public static Geometry Plain { get; } = new();

    public static IReadOnlyList<string> Names { get; } = ScaleFactors.Names;

    /// <summary>One of <see cref="Names"/>.</summary>
    public string Coordinates { get; init; } = ScaleFactors.Cartesian;

    /// <summary>Whether cells may differ in width. In curved coordinates they always may.</summary>
    public bool IsStretched { get; init; }

    /// <summary>The least number of components of a vector.</summary>
    public int? Components { get; init; }

    /// <summary>That of the sphere under geographic coordinates.</summary>
    public double Radius { get; init; } = ScaleFactors.EarthRadius;

    public bool IsCurved => Coordinates != ScaleFactors.Cartesian;

    /// <summary>Whether kernels read the size and the shape of each cell.</summary>
    public bool IsMapped => IsCurved || IsStretched;

    public string Key => ScaleFactors.Key(Coordinates, IsStretched, Components);

    /// <summary>The directions whose scale factor has the axis' girth as a factor.</summary>
    public IReadOnlyList<int> Widened(int axis) => ScaleFactors.Of(Coordinates, axis).Widened;

    /// <summary>The length of one unit of an axis' coordinate.</summary>
    internal Expr ScaleFactor(int direction, IReadOnlyList<Expr> position) => position
        .Select((coordinate, axis) => Widened(axis).Contains(direction) ? GirthAt(axis, coordinate) : coordinate.Graph.One)
        .Aggregate(position[0].Graph.Constant(ScaleFactors.Unit(Coordinates, Radius)), (product, girth) => product * girth);

    private Expr GirthAt(int axis, Expr coordinate) => ScaleFactors.Of(Coordinates, axis).Girth switch
    {
        Girth.SineOfColatitude => coordinate.Graph.Apply(Op.Sin, coordinate),
        Girth.CosineOfLatitude => coordinate.Graph.Apply(Op.Cos, ScaleFactors.Degree * coordinate),
        _ => coordinate,
    };
}
