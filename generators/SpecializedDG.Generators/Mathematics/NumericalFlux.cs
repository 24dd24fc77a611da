using SpecializedDG.Language.Laws;

namespace SpecializedDG.Generators.Mathematics;

/// <summary>
/// The numerical fluxes between two points across a face, as the left one feels them. To it, a product adds its <see cref="Path"/> to the
/// flux of the right one, which feels that much less.
/// </summary>
internal sealed class NumericalFlux(Physics physics, int axis, Point left, Point right)
{
    /// <summary>A jump nearly stands if that of the flux is under this share of what a wave could carry out of the emptier side.</summary>
    public const double NearlyStanding = 0.1;

    private const double LeastDamping = 0.15; // ε: the share of the greatest speed at which the polynomial flux damps a standing wave.
    private const double SmallJump = 0.1; // Across a greater relative jump, the matrix in the middle is no guide.
    private const double SmoothJump = 1e-3; // That bound with products, whose contacts leave their jump conditions if they ring.
    private const int Steps = 8; // Speeds tried at so many steps across a jump find the peak of an S-shaped flux to a few percent.

    private readonly Expr[] leftFlux = physics.Flux(axis, left);
    private readonly Expr[] rightFlux = Plus(physics.Flux(axis, right), physics.Products.Along(axis, left, right));
    private readonly Expr[] jump = Minus(right.State, left.State).Labelled("jump", physics.Symbols.State);

    /// <summary>Those that every law gets.</summary>
    public static IReadOnlyList<string> Derived { get; } = ["rusanov", "lax-friedrichs", "hll", "roe"];

    public Expr[] Path => physics.Products.Along(axis, left, right);

    public Expr Speed =>
        (physics.IsConvex ? Max(physics.Speed(axis, left), physics.Speed(axis, right)) : Max(-Bounds.Slow, Bounds.Fast)).Labelled("speed");

    /// <summary>The slowest and the fastest wave of the two sides and, unless the law is convex, of the states between them.</summary>
    private (Expr Slow, Expr Fast) Bounds
    {
        get
        {
            Expr[] lefts = physics.Waves(axis, left), rights = physics.Waves(axis, right);
            return (physics.IsConvex ? [] : SpeedsBetween()).Aggregate(
                (Slow: Min(lefts[0], rights[0]), Fast: Max(lefts.Last(), rights.Last())),
                (bounds, speed) => (If(speed < bounds.Slow, speed, bounds.Slow), If(speed > bounds.Fast, speed, bounds.Fast)));
        }
    }

    private FaceRules Rules => physics.Law.Faces;

    private Expr[] MeanFields => Mean(left.Fields, right.Fields);

    /// <summary>The flux of that name. A model's own declaration comes before a derived one.</summary>
    public Expr[] Named(string name, Expr fastest) =>
        Rules.Fluxes.FirstOrDefault(flux => flux.Name == name) is { } declared
            ? Plus(Declared(declared.Values[axis]).Substitute([Rules.Fastest], [fastest]), [.. Path.Select(part => 0.5 * part)])
            : name switch
            {
                "rusanov" => Central(jump.Select(step => Speed * step)),
                "lax-friedrichs" => Central(jump.Select(step => Max(fastest, Speed) * step)),
                "pvm" => Polynomial(),
                "roe" when physics.IsConvex && !physics.Law.WavesAreBounds => Roe(),
                _ => Hll(),
            };

    /// <summary>For a flux that damps nothing at rest: half the dissipation that keeps a standing jump, and HLL at any other.</summary>
    public Expr[] Damped(string name, Expr fastest)
    {
        var (standing, stands) = Standing();
        var central = Central(jump.Select(_ => physics.Graph.Zero));
        return If(stands, Named(name, fastest).Select((value, i) => value + (0.5 * (standing[i] - central[i]))), Hll());
    }

    public Expr[] Hll()
    {
        var (slow, fast) = (Min(Bounds.Slow, 0).Labelled("slow"), Max(Bounds.Fast, 0).Labelled("fast"));

        // Each side's term keeps its sign in rounding too, so nothing is ever drawn from a side that has nothing.
        var fan = (fast - slow).Labelled("fan");
        var moves = (fan > Tiny.Fan).Labelled("moves");
        var (fromLeft, fromRight) = (If(moves, fast / fan, 0.5).Labelled("fromLeft"), If(moves, -slow / fan, 0.5).Labelled("fromRight"));
        Expr Flux(int i) => (fromLeft * (leftFlux[i] - (slow * left.State[i]))) + (fromRight * (rightFlux[i] - (fast * right.State[i])));
        return jump.Select((_, i) => Flux(i)).Labelled("hll", physics.Symbols.State);
    }

    /// <summary>
    /// Dissipation A [F] / λ, which vanishes at any steady jump of any law. With the Jacobian A of the faster side it is no stiffer than
    /// Rusanov's. It is not positive, and serves only in the lanes where the jump nearly stands.
    /// </summary>
    public (Expr[] Flux, Expr Stands) Standing()
    {
        var change = Minus(rightFlux, leftFlux).Labelled("fluxJump", physics.Symbols.State);
        var (leftSpeed, rightSpeed) = (physics.Speed(axis, left), physics.Speed(axis, right));
        var share = If(leftSpeed > rightSpeed, physics.Graph.One, If(leftSpeed < rightSpeed, 0, 0.5)).Labelled("share");
        var carried = new[] { left, right }.Select(side => physics.AlongWaves(axis, side, change)).ToArray();
        var sizes = physics.Scales(left).Zip(physics.Scales(right), Min);
        return (
            Central(carried[0].Zip(carried[1], (l, r) => ((share * l) + ((1 - share) * r)) / Max(Speed, Tiny.Divisor))),
            physics.Graph.All(change.Zip(sizes, (step, size) => Abs(step) <= NearlyStanding * Speed * size)).Labelled("stands"));
    }

    // However narrow the peak of a scalar's speed, that of its shock is among these, which keeps the solution within its bounds.
    private IEnumerable<Expr> SpeedsBetween()
    {
        var sampled = Enumerable.Range(1, Steps - 1).SelectMany(step => physics.Waves(axis, new Point(
            [.. left.State.Zip(right.State, (l, r) => (0.5 * (l + r)) + ((((double)step / Steps) - 0.5) * (r - l)))], MeanFields)));
        if (jump.Length > 1)
        {
            return sampled;
        }

        var rise = physics.Flux(axis, right with { Fields = MeanFields })[0] - physics.Flux(axis, left with { Fields = MeanFields })[0]
            + Path[0];
        return sampled.Append(If(Abs(jump[0]) > JumpTest.Floor * Abs(left.State[0] + right.State[0]), rise / jump[0], sampled.First()));
    }

    // Dissipation λ (ε + (1 − ε) (A / λ)²) (Castro and Fernández-Nieto, 2012). Bounds may lie far beyond the waves that matter,
    // and Rusanov's λ on a slow wave costs even degrees half an order. A jump that is not small gets that all the same.
    private Expr[] Polynomial()
    {
        var (middle, state) = (physics.Wetted(left.Midway(right)), physics.Symbols.State);
        var change = Minus(rightFlux, leftFlux).Labelled("fluxJump", state);
        var carried = Plus(
            physics.At(physics.Law.Flux[axis].Derivative(state, change), middle), physics.Products.Times(axis, middle, change));
        Expr[] Measures(Point side) => physics.Law.Positive.Count > 0 ? physics.Positives(side) : side.State;
        var sizes = physics.Law.Positive.Count > 0 ? Measures(left).Zip(Measures(right), Min) : physics.Scales(middle);
        var bound = physics.Law.HasProducts ? SmoothJump : SmallJump;
        var isSmall = physics.Graph.All(Minus(Measures(right), Measures(left)).Zip(sizes, (step, size) => Abs(step) <= bound * size));
        var floor = If(isSmall.Labelled("isSmall"), LeastDamping, 1).Labelled("floor");
        var rest = ((1 - floor) / Max(Speed, Tiny.Divisor)).Labelled("rest");
        return Central(jump.Select((step, i) => (floor * Speed * step) + (rest * carried[i])));
    }

    private Expr[] Central(IEnumerable<Expr> dissipation) =>
        dissipation.Select((term, i) => 0.5 * (leftFlux[i] + rightFlux[i] - term)).Labelled("flux", physics.Symbols.State);

    private Expr[] Declared(IReadOnlyList<Expr> values) =>
        values.Substitute([.. Rules.Left, .. Rules.Right, .. physics.Symbols.Fields], [.. left.State, .. right.State, .. MeanFields]);

    private Expr[] Roe()
    {
        var graph = physics.Graph;
        var mean = new Point(Rules.RoeAverage is { } average ? Declared(average) : Mean(left.State, right.State), MeanFields);
        var (speeds, lefts, rights) = (physics.Waves(axis, mean), physics.Waves(axis, left), physics.Waves(axis, right));
        var matrix = physics.At(physics.Law.Matrix(axis), mean);

        // Sylvester's formula: a wave's part of the jump is what survives the factors (A - λ) of all other waves.
        var parts = speeds.Select((own, j) => speeds.Where((_, other) => other != j).Aggregate(jump, (part, other) =>
            Projectors.Filter(matrix, part, own, other).Labelled("part"))).ToArray();

        // The fix of Harten and Hyman acts in a transonic rarefaction alone, so a standing shock stays exact.
        var weights = speeds.Select((speed, j) => If(
            (lefts[j] < 0) & (rights[j] > 0),
            Max(Abs(speed), ((speed * (lefts[j] + rights[j])) - (2 * lefts[j] * rights[j])) / (rights[j] - lefts[j])),
            Abs(speed))).Labelled("weight");
        var roe = Central(jump.Select((_, i) => Dot(weights, parts.Select(part => part[i]))));

        // Near a vacuum the linearised states between the waves are not physical, and where waves coincide there are none.
        var closest = Projectors.Resolution(speeds.Length) * physics.Speed(axis, mean);
        var sound = physics.Finite(roe)
            & graph.All(speeds.Zip(speeds.Skip(1), (slower, faster) => faster - slower > closest))
            & physics.Admissible(left with { State = Plus(left.State, parts[0]) })
            & physics.Admissible(right with { State = Minus(right.State, parts.Last()) });
        return If(sound.Labelled("sound"), roe, Hll());
    }
}
