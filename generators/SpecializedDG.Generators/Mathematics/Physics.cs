using SpecializedDG.Language.Laws;
using SpecializedDG.Language.Physics;

namespace SpecializedDG.Generators.Mathematics;

/// <summary>The state and the fields at one place.</summary>
internal sealed record Point(Expr[] State, Expr[] Fields)
{
    public Expr[] Trace => [.. State, .. Fields];

    public Point Midway(Point other) => new(Mean(State, other.State), Mean(Fields, other.Fields));
}

/// <summary>A law with what kernels derive from it, evaluated at any point.</summary>
internal sealed class Physics
{
    private const double SameField = 1e-15; // Fields that differ by this share are equal but for rounding.

    public Physics(Law law)
    {
        Law = law;
        Symbols = new Point([.. law.State], [.. law.Fields]);
        Expr[] gradients = [.. law.FieldGradients.SelectMany(gradient => gradient)];
        Expr[] Flat(IReadOnlyList<Expr> values) => values.Substitute(gradients, gradients.Select(_ => Graph.Zero));

        // A term in grad that varies with position or time has no steady state to balance, so it counts as a plain source.
        Expr[] Coefficients(Expr slope) => [.. Flat(law.Source.Derivative([slope], [Graph.One]))
            .Select(entry => entry.DependsOn([.. law.Position, law.Time]) ? Graph.Zero : entry)];
        Surroundings = [.. law.Position, law.Time, .. gradients, .. law.Maps, .. law.Series];
        Products = new(this);
        Coupling = [.. Axes.Select(axis => law.FieldGradients.Select(gradient => Coefficients(gradient[axis])).ToArray())];
        var balanced = Axes.Select(axis => Force(axis, Symbols, [.. law.FieldGradients.Select(gradient => gradient[axis])])).ToArray();
        var slopes = law.Source.Jacobian(gradients);
        var flat = Flat(law.Source);
        PlainSource = [.. law.Source.Select((source, i) => slopes[i].Any(slope => slope.DependsOn(Surroundings))
            ? source - Graph.Sum(balanced.Select(force => force[i]))
            : flat[i])];
        SourceReadsGradients = PlainSource.Any(source => source.DependsOn(gradients));
        IsConvex = Convexity.Holds(law);
        VectorAxes = [.. law.StateVariables.SelectMany(part => part.Components.Select((_, axis) => part.IsVector ? axis : -1))];
    }

    public Law Law { get; }

    public Graph Graph => Law.Graph;

    public Point Symbols { get; }

    /// <summary>What else a source may read: the position, the time, the gradients of the fields, and a case's data.</summary>
    public Expr[] Surroundings { get; }

    /// <summary>The component that can run dry, or -1.</summary>
    public int Depth => Law.Drying?.Depth ?? -1;

    public int Components => Symbols.State.Length;

    public int FieldCount => Symbols.Fields.Length;

    /// <summary>The length of a trace: the state, then the fields.</summary>
    public int Record => Components + FieldCount;

    public IEnumerable<int> Axes => Enumerable.Range(0, Law.Dimension);

    /// <summary>The coefficient of a field's slope in the source: by axis, field and component.</summary>
    public Expr[][][] Coupling { get; }

    public Products Products { get; }

    /// <summary>The source without its balanced and its stiff terms.</summary>
    public Expr[] PlainSource { get; }

    public bool SourceReadsGradients { get; }

    /// <summary>Whether the wave speeds of two states bound those between them.</summary>
    public bool IsConvex { get; }

    /// <summary>The model's own fluxes that damp nothing at rest.</summary>
    public string[] CentralFluxes => field ??= [.. Law.Faces.Fluxes.Where(flux => !Damping.Holds(Law, flux)).Select(flux => flux.Name)];

    /// <summary>For each component of the state the axis it points along, or -1 for a scalar.</summary>
    public int[] VectorAxes { get; }

    public Expr[] At(IReadOnlyList<Expr> values, Point point) => values.With(Symbols.Trace, point.Trace);

    public Expr At(Expr value, Point point) => At([value], point)[0];

    public Expr[][] At(Expr[][] jacobian, Point point) => [.. jacobian.Select(row => At(row, point).Labelled("jacobian"))];

    public Expr[] Flux(int axis, Point point) => At(Law.Flux[axis], point).Labelled("flux", Symbols.State);

    /// <inheritdoc cref="Law.Bending"/>
    public Expr[] Bending(int axis, Point point) => At(Law.Bending[axis], point).Labelled("bending", Symbols.State);

    public Expr[] Waves(int axis, Point point) => At(Law.Waves[axis], point).Labelled("wave");

    /// <summary>The law's matrix times a change.</summary>
    public Expr[] AlongWaves(int axis, Point point, IReadOnlyList<Expr> change) =>
        Law.Matrix(axis).Select(row => Dot(At(row, point).Labelled("jacobian"), change)).Labelled("carried");

    /// <summary>The greatest absolute wave speed. For u ± c it is |u| + c.</summary>
    public Expr Speed(int axis, Point point)
    {
        var (slow, fast) = (Law.Waves[axis][0], Law.Waves[axis][^1]);
        var isSymmetric = slow.Op == Op.Subtract && fast == slow.Operands[0] + slow.Operands[1];
        return At(isSymmetric ? Abs(slow.Operands[0]) + slow.Operands[1] : Max(-slow, fast), point).Labelled("speed");
    }

    /// <summary>The balanced source for given slopes of the fields along one axis.</summary>
    public Expr[] Force(int axis, Point point, IReadOnlyList<Expr> slopes) =>
        Symbols.State.Select((_, i) => Graph.Sum(Coupling[axis].Select((field, f) => At(field[i], point) * slopes[f]))).Labelled("force");

    /// <summary>Whether a field's slope or a product drives this component along the axis, so that it is not conserved.</summary>
    public bool IsForced(int axis, int component) =>
        Coupling[axis].Any(field => !field[component].IsZero) || Products.Drive(axis, component);

    /// <summary>Whether a field enters the flux, a product or the balanced source, so that its jumps and slopes matter.</summary>
    public bool IsShaping(int field) => Axes.Any(axis => Coupling[axis][field].Any(entry => !entry.IsZero)
        || Law.Flux[axis].Concat(Law.Products[axis].SelectMany(row => row)).Any(term => term.DependsOn([Symbols.Fields[field]])));

    public bool FluxReadsFields(int axis) => Law.Flux[axis].Any(flux => flux.DependsOn(Symbols.Fields));

    /// <summary>A component that nothing positive depends on, or a vector that carries nothing positive.</summary>
    public bool MayVanish(int c) =>
        !Positives(Symbols).Any(value => value.DependsOn([Symbols.State[c]])) || (VectorAxes[c] >= 0 && !Carries(c));

    /// <summary>Whether a component is of a vector that carries something positive, whose pressure then gives it a size.</summary>
    public bool Carries(int c) => VectorAxes[c] >= 0 && Enumerable.Range(0, Components).Any(amount =>
        Positives(Symbols).Contains(Symbols.State[amount]) && Law.Flux[0][amount].DependsOn([Symbols.State[Alike(c)[0]]]));

    /// <summary>A component that may vanish together with its flux.</summary>
    public bool LacksOwnSize(int c) => MayVanish(c) && !Carries(c);

    /// <summary>The components of the vector that one belongs to, or a scalar by itself.</summary>
    public int[] Alike(int c) => VectorAxes[c] < 0 ? [c] : [.. Enumerable.Range(c - VectorAxes[c], Law.VectorLength)];

    public Expr FieldsJump(Point left, Point right) => Graph.Any(Enumerable.Range(0, FieldCount).Where(IsShaping)
        .Select(f => Abs(left.Fields[f] - right.Fields[f]) > SameField * Abs(left.Fields[f]))).Labelled("fieldsJump");

    /// <summary>Whether all that must be positive is, which NaN is not.</summary>
    public Expr Admissible(Point point) =>
        (Law.Positive.Count == 0 ? Finite(point.State) : Graph.All(Positives(point).Select(value => value > 0))).Labelled("admissible");

    /// <summary>Whether a state is finite, and admissible or dry.</summary>
    public Expr IsSound(Point point) => (Finite(point.State) & (Depth < 0
        ? Admissible(point)
        : (point.State[Depth] >= 0) & Graph.All(Positives(Wetted(point)).Select(value => value >= 0)))).Labelled("sound");

    public Expr[] Positives(Point point) => At([.. Law.Positive.Select(quantity => quantity.Components[0])], point);

    public Expr Finite(IEnumerable<Expr> values) => Abs(Graph.Sum(values)) < double.PositiveInfinity;

    /// <summary>The point with just enough depth to divide by, if the law lets it run dry.</summary>
    public Point Wetted(Point point) =>
        point with { State = [.. point.State.Select((value, i) => i == Depth ? Max(value, Tiny.Depth).Labelled("wetted") : value)] };

    /// <summary>The level at which there is no depth.</summary>
    public Expr Bed(Expr[] fields) => At(Law.Drying!.Level, new Point([.. Symbols.State.Select(_ => Graph.Zero)], fields)).Labelled("bed");

    /// <summary>The point with its vectors zeroed, apart from their components along <paramref name="keptAxis"/>.</summary>
    public Point Stopped(Point point, int keptAxis = -1) =>
        point with { State = [.. point.State.Select((value, i) => VectorAxes[i] < 0 || VectorAxes[i] == keptAxis ? value : Graph.Zero)] };

    /// <summary>The state beyond a wall on the lower (0) or upper (1) side of an axis.</summary>
    public Expr[] Mirrored(int axis, int side, Point inside) =>
        At(Law.Walls[(2 * axis) + side], Law.DeclaresWall ? Wetted(inside) : inside);

    /// <summary>How much of each component is on its way along an axis: |F|, and the like for the products.</summary>
    public Expr[] Traffic(int axis, Point point) =>
        [.. Flux(axis, point).Zip(Products.Sizes(axis, point), (flux, more) => Abs(flux) + more)];

    /// <summary>
    /// A size for each component that holds in any units and does not vanish with the component: |U| + |F| / speed,
    /// which for a momentum at rest is pressure over sound speed.
    /// </summary>
    public Expr[] Scales(Point point)
    {
        var speed = Max(Max(Axes.Select(axis => Speed(axis, point))), Tiny.Divisor).Labelled("speed");
        Expr[][] traffic = [.. Axes.Select(axis => Traffic(axis, point))];
        Expr Carried(int i) => Max(traffic.Select(along => along[i]));
        return point.State.Select((value, i) => Abs(value) + (Carried(i) / speed)).Labelled("scale", Symbols.State);
    }

    /// <summary>The same for functions of the state and the fields, by their sensitivity.</summary>
    public Expr[] Scales(IReadOnlyList<Expr> values, Point point)
    {
        Expr[] scales = [.. Scales(Symbols), .. Symbols.Fields.Select(Abs)];
        var jacobian = values.Jacobian(Symbols.Trace);
        Expr Size(Expr value, int i) => Abs(value) + Dot(scales, jacobian[i].Select(entry => Abs(entry.Labelled("jacobian"))));
        return At(values.Select(Size).Labelled("size"), point);
    }
}
