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

    /// <summary>What the model must know before any formula can be read, which is all but the radius.</summary>
    public Geometry Geometry => new()
    {
        Coordinates = Geometry.Names[(int)Coordinates],
        IsStretched = Coordinates != Coordinates.Cartesian || Stretches.Any(formula => formula is not null),
        Components = settings["components"] is not { } count ? null
            : double.TryParse(count.Text, CultureInfo.InvariantCulture, out var n) && n is 1 or 2 or 3 && n >= Dimension ? (int)n
            : throw count.Fault($"this must be a whole number from {Dimension} to 3."),
    };

    /// <summary>The values that the stretches reach.</summary>
    public HashSet<Node> Used { get; } = [];

    private Node Cells => settings.Require("cells", Dimension == 1 ? "[100]" : "[50, 50]");

    private IEnumerable<Node?> Stretches => Keys[..Dimension].Select(key => new Settings(settings["stretch"], Keys[..Dimension])[key]);

    private Coordinates Coordinates => settings["coordinates"] is not { } name ? Coordinates.Cartesian
        : Enum.Parse<Coordinates>(name.Choice(Geometry.Names, "system of coordinates"), ignoreCase: true) is var chosen
            && (chosen != Coordinates.Geographic || Dimension == 2) ? chosen
        : throw name.Fault($"a geographic mesh is 2D, not {Dimension}D. Give x as the longitude and y as the latitude, in degrees.");

    public static bool IsWideEnough(double width, Axis axis) =>
        double.IsNormal(width) && width >= Narrowest * Math.Max(Math.Abs(axis.Lower), Math.Abs(axis.Upper));

    public double Radius(Scope constants) => settings["radius"] is not { } radius ? Geometry.Plain.Radius
        : Coordinates == Coordinates.Geographic ? constants.Positive(radius)
        : throw radius.Fault("only a geographic mesh has one radius. Leave this out, or set mesh.coordinates to geographic.");

    public JsonObject ToJson(Mesh mesh) => JsonOf.Present(
        [.. mesh.Axes.Select((axis, index) => (Keys[index], (JsonNode?)new JsonArray(axis.Lower, axis.Upper))),
            ("cells", JsonOf.Cells(mesh)),
            ("coordinates", Geometry.IsCurved ? Geometry.Coordinates : null),
            ("radius", mesh.Coordinates == Coordinates.Geographic ? mesh.Radius : null),
            ("stretch", mesh.Axes.Any(axis => axis.IsStretched)
                ? JsonOf.Members(Keys.Zip(Stretches), axis => (axis.First, axis.Second?.ToJson())) : null),
            ("solid", settings["solid"]?.ToJson()),
            ("components", mesh.Components)]);

    /// <summary>The mesh without its solid cells.</summary>
    /// <param name="constants">What its formulas may use.</param>
    /// <param name="requireMemory">Refuses a mesh that is too large, before anything is stored for its faces.</param>
    public Mesh Read(Scope constants, Action<Mesh> requireMemory)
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

        foreach (var (index, axis) in axes.Index())
        {
            if (Mesh.Objection(Coordinates, index, axis) is { } objection)
            {
                throw settings[Keys[index]]!.Fault(
                    $"[{Fault.Show(axis.Lower)}, {Fault.Show(axis.Upper)}] does not fit {Geometry.Coordinates} coordinates: {objection}");
            }
        }

        if (Stretches.Any(formula => formula is not null))
        {
            requireMemory(new(axes));
            axes = [.. axes.Zip(Stretches, (axis, formula) => formula is null ? axis : Stretch.Apply(axis, formula, constants, Used))];
        }

        return new(Coordinates, axes) { Radius = Radius(constants), Components = Geometry.Components };
    }

    /// <summary>The mesh with its solid cells, and their number. They can be found only once the fields are known.</summary>
    public (Mesh Mesh, long SolidCells) WithSolids(Mesh mesh, CaseFormulas formulas, Action<Mesh> requireMemory)
    {
        var test = settings["solid"] is { } formula && formulas.Test(formula) is var passes
            ? new PointProgram(formulas.Inputs, [passes], [Requirement.Finite(formula, passes)]) : null;
        var gaps = formulas.Inputs.TakeGaps();
        if (test is null && gaps.Count == 0)
        {
            return (mesh, 0);
        }

        requireMemory(mesh);
        var solid = new SolidCells(mesh, test is null ? null : test.Evaluate, gaps);
        if (solid.Count == mesh.CellCount)
        {
            throw (settings["solid"] ?? node).Fault("all cells are solid, so nothing is left to compute. " + (gaps.Count == 0
                ? "The test must hold only where cells are to be left out."
                : "Each cell that touches NODATA is solid, so use more cells or move the mesh onto the data."));
        }

        return solid.Count == 0 ? (mesh, 0)
            : (new(mesh.Coordinates, [.. mesh.Axes]) { Radius = mesh.Radius, Components = mesh.Components, Solid = solid.Contains },
                solid.Count);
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

        return IsWideEnough(axis.Spacing, axis) ? axis
            : throw range.Fault($"cells {Fault.Show(axis.Spacing)} wide cannot be told apart at these coordinates. "
                + "Use fewer cells, or move the origin.");
    }
}
