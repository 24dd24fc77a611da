using System.Collections.Concurrent;

namespace SpecializedDG;

/// <summary>A box of cells in one, two or three coordinates.</summary>
public sealed class Mesh
{
    /// <summary>An angle that misses a limit by this share of it is that limit, written with seven digits or more.</summary>
    private const double SameAngle = 2e-7;

    /// <summary>With this many more Gauss points, the moments of a sine over half a turn are exact to round-off.</summary>
    private const int ExtraPoints = 12;

    /// <summary>A point within this share of a cell from a face lies on it.</summary>
    private const double OnFace = 1e-9;

    private static readonly ConcurrentDictionary<int, GaussRule> FineRules = [];

    private readonly (Girth Girth, int[] Widened)[] factors;

    /// <summary>Creates a Cartesian mesh from its x axis and, optionally, its y and z axes.</summary>
    [OverloadResolutionPriority(1)]
    public Mesh(params Axis[] axes)
        : this(Coordinates.Cartesian, axes)
    {
    }

    /// <summary>Creates a mesh in any coordinates.</summary>
    /// <exception cref="ArgumentException">An axis is empty, or leaves the range of its coordinate.</exception>
    public Mesh(Coordinates coordinates, params Axis[] axes)
    {
        if (axes.Length is < 1 or > 3 || !axes.All(axis => axis.IsSound))
        {
            throw new ArgumentException(
                "A mesh has one to three axes, each with at least one cell and its upper end above its lower.", nameof(axes));
        }

        (Coordinates, Axes) = (coordinates, [.. axes]);
        factors = [.. Enumerable.Range(0, 3).Select(axis => ScaleFactors.Of(CoordinatesName, axis))];
        if (coordinates == Coordinates.Geographic && axes.Length != 2)
        {
            throw new ArgumentException("A geographic mesh has two axes: longitude and latitude.", nameof(axes));
        }

        if (axes.Select((axis, index) => Objection(coordinates, index, axis)).OfType<string>().FirstOrDefault() is { } objection)
        {
            throw new ArgumentException($"The mesh is not valid: {objection}", nameof(axes));
        }
    }

    /// <summary>What the axes mean.</summary>
    public Coordinates Coordinates { get; }

    /// <summary>The axes: x, then y, then z.</summary>
    public IReadOnlyList<Axis> Axes { get; }

    /// <summary>The radius of the sphere under a geographic mesh; by default the Earth's in metres.</summary>
    public double Radius { get; init; } = ScaleFactors.EarthRadius;

    /// <summary>The components of every vector, if there are more than axes, as for swirl.</summary>
    public int? Components { get; init; }

    /// <summary>Which cells are left out. Their faces are walls. It must give the same answers on every rank.</summary>
    public Func<Index3, bool>? Solid { get; init; }

    /// <summary>The number of axes.</summary>
    public int Dimension => Axes.Count;

    /// <summary>The number of cells, solid ones included.</summary>
    public long CellCount => Axes.Aggregate(1L, (count, axis) => count * axis.Cells);

    /// <summary>Whether the cells are Cartesian and all alike.</summary>
    public bool IsUniform => Coordinates == Coordinates.Cartesian && !Axes.Any(axis => axis.IsStretched);

    /// <summary>The length, area or volume of a cell of a mesh that <see cref="IsUniform"/>. See <see cref="Volume"/>.</summary>
    public double CellVolume => Axes.Aggregate(1.0, (volume, axis) => volume * axis.Spacing);

    internal string CoordinatesName => ScaleFactors.Names[(int)Coordinates];

    internal double Unit => ScaleFactors.Unit(CoordinatesName, Radius);

    /// <summary>The length Δx in which rates are kept.</summary>
    internal double Spacing => Unit * Axes[0].Spacing;

    /// <summary>The volume of a cell of unit girths and widths, with the full turn of each angle that the mesh lacks.</summary>
    internal double Turn => Math.Pow(Unit, Dimension) * (factors.SelectMany(own => own.Widened).Distinct().Count(a => a >= Dimension) switch
    {
        0 => 1,
        1 => 2 * Math.PI,
        _ => 4 * Math.PI,
    });

    /// <summary>Why an axis does not fit its coordinate, as a sentence without a capital; null if it does.</summary>
    public static string? Objection(Coordinates coordinates, int index, Axis axis)
    {
        var name = ScaleFactors.Names[(int)coordinates];
        var turn = coordinates == Coordinates.Geographic ? 360 : 2 * Math.PI;
        var isAngle = Enumerable.Range(0, 3).Any(other => ScaleFactors.Of(name, other).Widened.Contains(index));
        return ScaleFactors.Of(name, index).Girth switch
        {
            Girth.Radius when axis.Lower < 0 => "a radius cannot be negative. Begin the axis at 0 or above.",
            Girth.SineOfColatitude when axis.Lower < 0 || axis.Upper > Math.PI * (1 + SameAngle) =>
                "a colatitude lies between 0 and pi, in radians.",
            Girth.CosineOfLatitude when axis.Lower < -90 || axis.Upper > 90 => "a latitude lies between -90 and 90 degrees.",
            _ when isAngle && axis.Upper - axis.Lower > turn * (1 + SameAngle) =>
                $"an angle spans at most a full turn, which is {(turn == 360 ? "360 degrees" : "2 pi, in radians")}.",
            _ => null,
        };
    }

    /// <summary>Whether a cell is left out.</summary>
    public bool IsSolid(Index3 cell) => Solid?.Invoke(cell) ?? false;

    /// <summary>The cells that hold a point or meet in it, but for solid ones.</summary>
    public IReadOnlyList<Index3> CellsAt(IReadOnlyList<double> position)
    {
        List<Index3> cells = position.Count == Dimension ? [default] : [];
        foreach (var (axis, line) in Axes.Index().Where(_ => cells.Count > 0))
        {
            var place = line.CellsBelow(position[axis]);
            double[] near = [Math.Floor(place - OnFace), Math.Floor(place + OnFace)];
            cells =
                [.. near.Distinct().Where(i => i >= 0 && i < line.Cells).SelectMany(i => cells.Select(cell => cell.With(axis, (int)i)))];
        }

        return cells.FindAll(cell => !IsSolid(cell));
    }

    /// <summary>False for a side, numbered as in <see cref="Problem.Boundaries"/>, at radius 0 or at a pole.</summary>
    public bool HasArea(int side) => GirthAt(side / 2, side % 2 == 0 ? Axes[side / 2].Lower : Axes[side / 2].Upper) > 0;

    /// <summary>Whether the two sides of an axis are alike, so that they can be joined.</summary>
    public bool MayBePeriodic(int axis) => factors[axis].Girth == Girth.One;

    /// <summary>The true length, area or volume of a cell, with the full turn for an angle that the mesh lacks.</summary>
    public double Volume(Index3 cell) =>
        Enumerable.Range(0, Dimension).Aggregate(Turn, (volume, axis) => volume * Measure(axis, cell[axis]));

    /// <summary>
    /// What each point of a Gauss rule weighs along one axis of a cell, in a mean over the true volume. They add up to 1, and their
    /// products over the axes give the exact mean of the polynomial through the points.
    /// </summary>
    public double[] Shares(int axis, int cell, GaussRule rule)
    {
        if (factors[axis].Girth == Girth.One)
        {
            return [.. rule.Weights];
        }

        var (fine, line) = (FineRules.GetOrAdd(rule.Nodes.Count + ExtraPoints, count => new(count)), Axes[axis]);
        double[] areas = [.. fine.Nodes.Select((x, i) => fine.Weights[i] * AreaAt(axis, line.Coordinate(cell, x)))];
        double[] moments =
            [.. rule.Nodes
                .Select((_, node) => fine.Nodes.Select((x, i) => areas[i] * GaussRule.Lagrange(rule.Nodes, node, x).Value).Sum())];
        var total = moments.Sum();
        return [.. moments.Select(moment => moment / total)];
    }

    /// <summary>The length of one unit of an axis' coordinate at a point.</summary>
    public double ScaleFactor(int axis, double x, double y) =>
        Unit * (Widens(0, axis) ? GirthAt(0, x) : 1) * (Widens(1, axis) ? GirthAt(1, y) : 1);

    /// <summary>
    /// Where a point lies in Cartesian space. A mesh in 1D lies along x and one in 2D in the plane z = 0, with the axis of a cylinder
    /// or of a sphere along y. A geographic mesh lies on its sphere, with the north pole along z.
    /// </summary>
    public (double X, double Y, double Z) Place(double x, double y = 0, double z = 0) => Coordinates switch
    {
        Coordinates.Cylindrical => (x * Math.Cos(z), y, x * Math.Sin(z)),
        Coordinates.Polar => (x * Math.Cos(y), x * Math.Sin(y), z),
        Coordinates.Spherical when Dimension > 1 => (x * Math.Sin(y) * Math.Cos(z), x * Math.Cos(y), -x * Math.Sin(y) * Math.Sin(z)),
        Coordinates.Geographic => (
            Radius * GirthAt(1, y) * double.CosPi(x / 180), Radius * GirthAt(1, y) * double.SinPi(x / 180), Radius * double.SinPi(y / 180)),
        _ => (x, y, z),
    };

    internal bool Widens(int axis, int direction) => factors[axis].Widened.Contains(direction);

    /// <summary>How many directions an axis widens.</summary>
    internal int Power(int axis) => factors[axis].Widened.Length;

    internal double GirthAt(int axis, double coordinate) => factors[axis].Girth switch
    {
        Girth.Radius => coordinate,
        Girth.SineOfColatitude => coordinate >= Math.PI * (1 - SameAngle) ? 0 : Math.Sin(coordinate),
        Girth.CosineOfLatitude => Math.Abs(double.CosPi(coordinate / 180)),
        _ => 1,
    };

    /// <summary>How the area of a face across an axis varies along it.</summary>
    internal double AreaAt(int axis, double coordinate) =>
        GirthAt(axis, coordinate) is var girth && Power(axis) == 2 ? girth * girth : girth;

    /// <summary>The integral of that area from a cell's lower face to a reference coordinate.</summary>
    internal double Measure(int axis, int cell, double reference = 1)
    {
        var width = Axes[axis].Width(cell) * (reference + 1) / 2;
        var middle = Axes[axis].Coordinate(cell, (reference - 1) / 2);
        return factors[axis].Girth switch
        {
            Girth.Radius => width * (AreaAt(axis, middle) + (Power(axis) == 2 ? width * width / 12 : 0)),
            Girth.SineOfColatitude => 2 * Math.Sin(width / 2) * Math.Sin(middle),
            Girth.CosineOfLatitude => 2 * double.SinPi(width / 360) * GirthAt(axis, middle) / ScaleFactors.Degree,
            _ => width,
        };
    }
}
