namespace SpecializedDG.Cases.Input.Sections;

/// <summary>The key <c>mesh</c>.</summary>
internal sealed class MeshSection(Node node)
{
    public static readonly string[] Keys = ["x", "y", "z", "cells", "coordinates", "radius", "stretch", "solid", "components"];

    // Beyond any machine's memory, and still exact as a double.
    private const double GreatestCells = 1e15;

    // Across a cell narrower than this share of its coordinates, only a few hundred doubles lie.
    private const double Narrowest = 1e-13;

    private readonly Settings settings = new(node, Keys);

    public int Dimension => settings["z"] is not null ? 3 : settings["y"] is not null ? 2 : 1;

    private Node Cells => settings.Require("cells", Dimension == 1 ? "[100]" : "[50, 50]");

    /// <summary>What the model must know before any formula can be read.</summary>
    public Geometry Geometry => new()
    {
        Coordinates = settings["coordinates"]?.Choice(Geometry.Names, "coordinates") ?? Geometry.Plain.Coordinates,
        Components = settings["components"] is not { } count ? null
            : count.Text is "1" or "2" or "3" && count.Text[0] - '0' is var number && number >= Dimension ? number
            : throw count.Fault($"this must be a whole number from {Dimension} to 3."),
    };

    public JsonObject ToJson(Mesh mesh) => JsonOf.Present(
        [.. mesh.Axes.Select((axis, index) => (Keys[index], (JsonNode?)new JsonArray(axis.Lower, axis.Upper))),
            ("cells", JsonOf.Cells(mesh)),
            ("coordinates", Geometry.IsCurved ? Geometry.Coordinates : null),
            ("radius", mesh.Coordinates == Coordinates.Geographic ? mesh.Radius : null),
            ("stretch", settings["stretch"]?.ToJson()),
            ("solid", settings["solid"]?.ToJson()),
            ("components", mesh.Components)]);

    public Mesh Read(Scope constants)
    {
        Node[] counts = Cells.IsArray ? [.. Cells.Children] : [.. Enumerable.Repeat(Cells, Dimension)];
        if (counts.Length != Dimension)
        {
            throw Cells.Fault("give one count for each axis. "
                + $"The mesh has {string.Join(", ", Keys.Take(Dimension))}, which makes {Dimension}, not {counts.Length}.");
        }

        Axis[] axes =
            [.. counts.Select((count, axis) => ReadAxis(constants, settings.Require(Keys[axis], "[0, 1]"), Count(constants, count)))];
        if (axes.Aggregate(1.0, (cells, axis) => cells * axis.Cells) > GreatestCells)
        {
            throw TooMany(Cells);
        }

        var stretch = new Settings(settings["stretch"], Keys[..Dimension]);
        axes = [.. axes.Select((axis, index) => stretch[Keys[index]] is { } formula ? Stretched(constants, formula, axis) : axis)];
        return new((Coordinates)Geometry.Names.Index().First(name => name.Item == Geometry.Coordinates).Index, axes)
        {
            Radius = settings["radius"] is { } radius ? constants.Positive(radius) : Geometry.Radius,
            Components = Geometry.Components,
            Solid = settings["solid"] is { } solid ? Solid(constants, solid, axes) : null,
        };
    }

    private static Axis Stretched(Scope constants, Node formula, Axis axis)
    {
        var (scope, share) = constants.With("s");
        Expr[] place = [scope.Scalar(formula)];
        double At(int face) => place.Evaluate(new Dictionary<Expr, double> { [share] = (double)face / axis.Cells })[0];
        return Axis.Between([axis.Lower, .. Enumerable.Range(1, axis.Cells - 1).Select(i => double.Lerp(axis.Lower, axis.Upper, At(i))), axis.Upper]);
    }

    private static Func<Index3, bool> Solid(Scope constants, Node formula, Axis[] axes)
    {
        Expr[] test = [constants.Scalar(formula)];
        return cell => test.Evaluate(axes.Index().ToDictionary(a => constants.Law.Position[a.Index], a => a.Item.Coordinate(cell[a.Index])))[0] != 0;
    }

    private static InputException TooMany(Node count) => count.Fault("this many cells do not fit in memory. Use fewer.");

    private static int Count(Scope constants, Node count) =>
        constants.Number(count) <= int.MaxValue ? constants.Integer(count, 1, int.MaxValue) : throw TooMany(count);

    private static Axis ReadAxis(Scope constants, Node range, int cells)
    {
        if (range is not { IsArray: true, Children: [var from, var to] })
        {
            throw range.Fault("give the two ends, such as [0, 2.5]; a number has a decimal point, not a comma.");
        }

        var axis = new Axis(constants.Number(from), constants.Number(to), cells);
        if (!(axis.Upper > axis.Lower))
        {
            throw range.Fault($"the upper end, {Fault.Show(axis.Upper)}, must be above the lower, {Fault.Show(axis.Lower)}.");
        }

        return double.IsNormal(axis.Spacing) && axis.Spacing >= Narrowest * Math.Max(Math.Abs(axis.Lower), Math.Abs(axis.Upper)) ? axis
            : throw range.Fault($"cells {Fault.Show(axis.Spacing)} wide cannot be told apart at these coordinates. "
                + "Use fewer cells, or move the origin.");
    }
}
