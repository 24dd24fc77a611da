namespace SpecializedDG;

/// <summary>The kinds of boundary.</summary>
internal enum BoundaryKind
{
    Periodic,
    Wall,
    Outflow,
    Drain,
    Initial,
    State,
    Values,
    Axis,
    Segments,
}

/// <summary>A part of a side.</summary>
/// <param name="Where">Its one value is other than 0 at the points that belong to it, at time 0. Null takes all.</param>
/// <param name="Boundary">What lies outside it.</param>
public sealed record Segment(PointFunction? Where, Boundary Boundary);

/// <summary>What lies outside one side of the mesh.</summary>
public sealed class Boundary
{
    private Boundary(BoundaryKind kind, PointFunction? function = null, IReadOnlyList<string>? variables = null)
    {
        Kind = kind;
        Function = function;
        Variables = variables ?? [];
    }

    /// <summary>The opposite side, which must be periodic too.</summary>
    public static Boundary Periodic { get; } = new(BoundaryKind.Periodic);

    /// <summary>Reflects the normal component of every vector of the state.</summary>
    public static Boundary Wall { get; } = new(BoundaryKind.Wall);

    /// <summary>Lets waves leave. Where the side began dry, it lets no water in.</summary>
    public static Boundary Outflow { get; } = new(BoundaryKind.Outflow);

    /// <summary>Lets water out as <see cref="Outflow"/> does, and none in. It needs a model that can dry.</summary>
    public static Boundary Drain { get; } = new(BoundaryKind.Drain);

    /// <summary>The outside stays as the inside began.</summary>
    public static Boundary Initial { get; } = new(BoundaryKind.Initial);

    /// <summary>What a side without area has, whatever the problem gives for it.</summary>
    internal static Boundary Axis { get; } = new(BoundaryKind.Axis);

    internal BoundaryKind Kind { get; }

    /// <summary>Its segments, or itself as the only one.</summary>
    internal IReadOnlyList<Segment> Parts { get => field ?? [new(null, this)]; private init; }

    /// <summary>Whether it is open and imposes nothing.</summary>
    internal bool LetsOut => Kind is BoundaryKind.Outflow or BoundaryKind.Drain;

    internal PointFunction? Function { get; }

    internal IReadOnlyList<string> Variables { get; }

    /// <summary>For <see cref="Discharge"/>, which gives values of the flow along the side.</summary>
    internal Func<double, double>? Supply { get; private init; }

    /// <summary>The whole state outside, such as an exact solution.</summary>
    public static Boundary State(PointFunction state) => new(BoundaryKind.State, state);

    /// <summary>
    /// Values for some of the model's variables, imposed as far as the entering waves allow.
    /// The function gives their components in the order named.
    /// </summary>
    public static Boundary Values(IReadOnlyList<string> variables, PointFunction values) => new(BoundaryKind.Values, values, variables);

    /// <summary>
    /// Lets in a volume per unit of time, 0 or more and given the time, spread over the low ground of its side or segment.
    /// It needs a model that can dry, in the collocated space.
    /// </summary>
    public static Boundary Discharge(Func<double, double> discharge) => new(BoundaryKind.Values) { Supply = discharge };

    /// <summary>Several kinds along one side. The first that fits a point applies there, and one must.</summary>
    /// <exception cref="ArgumentException">There are none, or one is periodic or has segments itself.</exception>
    public static Boundary Segments(params IReadOnlyList<Segment> segments) =>
        segments.Count > 0 && segments.All(segment => segment.Boundary.Kind is not (BoundaryKind.Periodic or BoundaryKind.Segments))
            ? new(BoundaryKind.Segments) { Parts = [.. segments] }
            : throw new ArgumentException("A side needs a segment, and none can be periodic or have segments itself.", nameof(segments));
}
