namespace SpecializedDG.Cases.Plotting.Results;

/// <summary>
/// How the section of a mesh along two axes through a point lies on the page, where it is sampled on an even raster. A plane with
/// a radius and an angle is round, as <see cref="Mesh.Place"/> has it. Any other section is drawn in its coordinates.
/// </summary>
internal sealed class MapView
{
    /// <summary>A cone that leaves a plane by less than this share of its radius, which no pixel shows, is that plane.</summary>
    private const double FlatCone = 1e-3;

    /// <summary>A full turn that is written with seven digits leaves a gap of less than this, in radians.</summary>
    private const double Seam = 1e-6;

    private const int ArcPoints = 181;

    private readonly Mesh mesh;
    private readonly Dictionary<int, CellValues> voids = [];
    private readonly bool isRound;

    /// <summary>A colatitude is counted from the top of the page, and other angles from its right.</summary>
    private readonly bool isMeridional;

    public MapView(Mesh mesh, IReadOnlyList<double> point, params int[] axes)
    {
        (this.mesh, Point, Axes) = (mesh, point, axes);
        isMeridional = mesh.Coordinates == Coordinates.Spherical && axes is [0, 1];
        isRound = isMeridional || (mesh.Coordinates, axes) is (Coordinates.Polar, [0, 1]) or (Coordinates.Cylindrical, [0, 2])
            || (mesh.Coordinates == Coordinates.Spherical && axes is [0, 2] && Math.Abs(Math.Cos(point[1])) < FlatCone);
    }

    public IReadOnlyList<double> Point { get; }

    public int[] Axes { get; }

    /// <summary>The lines through the point along both axes, on the page.</summary>
    public IEnumerable<(double U, double V)[]> Cuts
    {
        get
        {
            var (first, second, count) = (Along(0), Along(1), isRound ? ArcPoints : 2);
            yield return [.. Enumerable.Range(0, count)
                .Select(i => ToPage(Point[Axes[0]], double.Lerp(second.Lower, second.Upper, i / (count - 1.0))))];
            yield return [ToPage(first.Lower, Point[Axes[1]]), ToPage(first.Upper, Point[Axes[1]])];
        }
    }

    /// <summary>The name of the page's horizontal (0) or vertical (1) direction.</summary>
    public string Label(int side) => !isRound ? LocalAxes.Label(mesh, Axes[side])
        : $"radius · {(side == 0 == isMeridional ? "sin" : "cos")}({LocalAxes.Label(mesh, Axes[1])})";

    /// <summary>Reads a value for each point of the raster. Those outside the mesh are blank.</summary>
    /// <param name="pixels">The raster's points in a direction that does not follow equal cells.</param>
    /// <param name="perCell">Those in each cell of a direction that does, from its cells.</param>
    /// <param name="locate">Makes what <paramref name="read"/> needs of a cell and a reference coordinate along one axis.</param>
    /// <param name="read">The value at such a place along each of the two axes.</param>
    public CellValues Sample<T>(int pixels, Func<int, int> perCell, Func<int, double, T> locate, Func<T, T, double> read)
    {
        if (!isRound)
        {
            var (columns, rows) = (Spread(Along(0), pixels, perCell, locate), Spread(Along(1), pixels, perCell, locate));
            return Fill(new(Along(0).Lower, Along(0).Upper, columns.Length), new(Along(1).Lower, Along(1).Upper, rows.Length),
                (column, row) => read(columns[column], rows[row]));
        }

        var (radii, angles, extremes) = (Along(0), Along(1), Extremes());
        var horizontal = new Axis(extremes.Min(place => place.U), extremes.Max(place => place.U), pixels);
        var vertical = new Axis(extremes.Min(place => place.V), extremes.Max(place => place.V), pixels);
        return Fill(horizontal, vertical, (column, row) =>
        {
            var (u, v) = (horizontal.Coordinate(column), vertical.Coordinate(row));
            var (radius, angle) = (Math.Sqrt((u * u) + (v * v)), isMeridional ? Math.Atan2(u, v) : Math.Atan2(v, u));
            angle -= Math.Tau * Math.Floor((angle - angles.Lower) / Math.Tau);
            return radius >= radii.Lower && radius <= radii.Upper && angle <= angles.Upper + Seam
                ? read(At(radii, radius, locate), At(angles, angle, locate))
                : double.NaN;
        });
    }

    /// <summary>1 on the cells that pass a test and else 0. A cell smaller than a pixel marks the one that holds its centre.</summary>
    public CellValues Mark(int pixels, Func<int, int, bool> test)
    {
        var marks = Sample(pixels, _ => 1, (cell, _) => cell, (i, j) => test(i, j) ? 1 : 0);
        var (horizontal, vertical) = (marks.Directions[0].Axis, marks.Directions[1].Axis);
        for (var j = 0; j < Along(1).Cells; j++)
        {
            for (var i = 0; i < Along(0).Cells; i++)
            {
                if (test(i, j) && ToPage(Along(0).Coordinate(i), Along(1).Coordinate(j)) is var (u, v))
                {
                    marks.Values[GaugePlace.Along(horizontal, u).Cell + (horizontal.Cells * GaugePlace.Along(vertical, v).Cell)] = 1;
                }
            }
        }

        return marks with { Values = Array.ConvertAll(marks.Values, mark => mark == 1 ? 1.0 : 0) };
    }

    /// <summary>1 on solid cells, 0 outside the mesh, and elsewhere blank. Null if the mesh has no solids and fills the page.</summary>
    public CellValues? Voids(int pixels) =>
        !isRound && mesh.Solid is null ? null : voids.GetValueOrDefault(pixels) ?? (voids[pixels] = FindVoids(pixels));

    private static CellValues Fill(Axis horizontal, Axis vertical, Func<int, int, double> read)
    {
        var values = new double[horizontal.Cells * vertical.Cells];
        for (var i = 0; i < values.Length; i++)
        {
            values[i] = read(i % horizontal.Cells, i / horizontal.Cells);
        }

        return new([new(0, horizontal), new(1, vertical)], values);
    }

    private static T At<T>(Axis axis, double position, Func<int, double, T> locate)
    {
        var (cell, reference) = GaugePlace.Along(axis, position);
        return locate(cell, reference);
    }

    private static T[] Spread<T>(Axis axis, int pixels, Func<int, int> perCell, Func<int, double, T> locate)
    {
        var (even, each) = (new Axis(axis.Lower, axis.Upper, pixels), perCell(axis.Cells));
        return axis.IsStretched ? [.. Enumerable.Range(0, pixels).Select(i => At(axis, even.Coordinate(i), locate))]
            : [.. Enumerable.Range(0, axis.Cells * each).Select(i => locate(i / each, (((2.0 * (i % each)) + 1) / each) - 1))];
    }

    /// <summary>A section along one axis is a plane that is one cell high.</summary>
    private Axis Along(int side) => side < Axes.Length ? mesh.Axes[Axes[side]] : new(0, 1, 1);

    private (double U, double V) ToPage(double first, double second) =>
        !isRound ? (first, second)
        : isMeridional ? (first * Math.Sin(second), first * Math.Cos(second))
        : (first * Math.Cos(second), first * Math.Sin(second));

    /// <summary>A sector reaches farthest at its corners and at whole quarters of a turn.</summary>
    private List<(double U, double V)> Extremes()
    {
        var (radii, angles, quarter) = (Along(0), Along(1), Math.PI / 2);
        return [.. from step in Enumerable.Range(0, 6)
                   let angle = Math.Clamp((Math.Floor(angles.Lower / quarter) + step) * quarter, angles.Lower, angles.Upper)
                   from radius in new[] { radii.Lower, radii.Upper }
                   select ToPage(radius, angle)];
    }

    private CellValues FindVoids(int pixels)
    {
        var held = mesh.Axes.Index().Aggregate(
            default(Index3), (cell, axis) => cell.With(axis.Index, GaugePlace.Along(axis.Item, Point[axis.Index]).Cell));
        var solid = Sample(pixels, _ => 1, (cell, _) => cell, (i, j) => mesh.IsSolid(held.With(Axes[0], i).With(Axes[1], j)) ? 1 : 0);
        return solid with { Values = Array.ConvertAll(solid.Values, value => value switch { 1 => 1, 0 => double.NaN, _ => 0 }) };
    }
}
