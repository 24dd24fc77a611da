namespace SpecializedDG.Language.Expansion;

/// <summary>
/// Sorts the terms of each equation into flux, product, source and stiff source. A derivative is bound as a symbol, and a stiff
/// term carries one as a factor, so their coefficients can be read off wherever and however they are written.
/// </summary>
internal sealed class Equations
{
    private readonly Workspace space;
    private readonly Dictionary<(Expr Flux, int Axis), Expr> slopes = [];
    private readonly Dictionary<Expr, (Expr Flux, int Axis, SourceSpan Span)> slopeOrigins = [];
    private readonly Expr[] rates;
    private readonly Expr stiffness;
    private readonly Bending? bending;

    public Equations(Workspace space, Bending? bending = null)
    {
        (this.space, this.bending) = (space, bending);
        rates = [.. space.State.Select(symbol => space.Symbol("dt_" + symbol.Name, Uses.Derivative))];
        stiffness = space.Symbol("stiff", Uses.Stiff);
        Expr[] Zeros() => [.. space.State.Select(_ => space.Graph.Zero)];
        (Flux, Source, StiffSource, Bent) = ([.. space.Axes.Select(_ => Zeros())], Zeros(), Zeros(), Zeros());

        Products = [.. space.Axes.Select(_ => space.State.Select(_ => Zeros()).ToArray())];
        var forms = space.Scope.Forms;
        forms["div"] = Divergence;
        forms["grad"] = Gradient;
        forms["curl"] = Curl;
        forms["dx"] = forms["dy"] = forms["dz"] = Directional;
        forms["stiff"] = (call, scope) =>
            space.Bind(scope, call.Expect(1)[0], Uses.Point | Uses.Position | Uses.Time, "A stiff term").Map(item => stiffness * item);
    }

    public Expr[][] Flux { get; }

    public List<Product> ProductTerms { get; } = [];

    public Expr[][][] Products { get; }

    public Expr[] Source { get; }

    public Expr[] StiffSource { get; }

    /// <summary>The right-hand side with the terms that a <see cref="Bending"/> adds.</summary>
    public Expr[] Bent { get; }

    public bool HasBareDerivatives { get; private set; }

    public void Bind()
    {
        var (syntax, diagnostics) = (space.Syntax, space.Diagnostics);
        var seen = new HashSet<string>();
        foreach (var equation in syntax.Equations)
        {
            diagnostics.Try(() => Bind(equation, seen));
        }

        // An equation for an unknown variable was probably meant for the one that has none.
        if (syntax.Equations.All(equation => space.FindVariable(equation.Variable.Name) is not null))
        {
            foreach (var (name, _) in syntax.State.Where(variable => !seen.Contains(variable.Name.Name)))
            {
                diagnostics.Add(
                    Rule.Missing.At(name.Span, $"'{name.Name}' has no equation. Add one such as 'dt({name.Name}) + div(...) = 0'."));
            }
        }
    }

    private void Bind(Equation equation, HashSet<string> seen)
    {
        var (name, balance) = equation;
        var isFirst = seen.Add(name.Name);
        var scope = space.Scope.Child();
        scope.Forms["dt"] = (call, _) => space.VariableIn(call) is var inside && inside.Name == name.Name
            ? new(inside.IsVector ? 1 : 0, [.. rates.Skip(space.IndexOf(inside)).Take(inside.Components.Count)])
            : throw Rule.NotBalanceLaw.Fault(call.Span, "An equation holds the time derivative of one variable only.");
        var value = space.Bind(scope, balance, ~(Uses.Normal | Uses.NonFinite), "An equation").Numeric;
        var variable = space.FindVariable(name.Name)
            ?? throw Rule.WrongArguments.Fault(name.Span, "Write the state variable inside dt without further brackets.");
        if (!isFirst)
        {
            throw Rule.Duplicate.Fault(name.Span, $"There is already an equation for '{name.Name}'. Keep one.");
        }

        if (value.Rank != Value.Of(variable).Rank)
        {
            throw Rule.WrongKind.Fault(balance.Span, $"'{name.Name}' is {Value.Of(variable).Kind}, but its equation is {value.Kind}.");
        }

        for (var i = 0; i < value.Items.Count; i++)
        {
            Separate(value.Items[i], space.IndexOf(variable) + i, name.Span);
        }
    }

    private void Separate(Expr balance, int component, SourceSpan span)
    {
        var nodes = Traversal.PostOrder([balance]);
        Expr[] derivatives = [.. nodes.Where(node => node.Op == Op.Symbol && space.UsesOf([node]) == Uses.Derivative)];
        space.Spend([balance], derivatives.Length + 4, span);
        var switched = space.UsesOf([.. nodes.Where(node => node.IsTruth || node.Op == Op.Floor)]);
        var inertia = balance.Derivative(rates[component]);
        if (!inertia.IsConstant || inertia.IsZero || derivatives.Count(rates.Contains) != 1 || switched.HasFlag(Uses.Derivative))
        {
            throw Rule.NotBalanceLaw.Fault(span, "dt(...) must be a term of the equation, with at most a constant factor that is not 0, "
                + "and no test may hold a derivative. Take the conserved quantity as the state variable.");
        }

        Expr[] straight = [.. derivatives.Where(symbol => bending?.IsCurvature(symbol) != true)];
        Bent[component] =
            bending is null ? Bent[component] : -balance.Substitute(straight, straight.Select(_ => space.Graph.Zero)) / inertia;
        var source = -balance.Substitute(derivatives, derivatives.Select(_ => space.Graph.Zero)) / inertia;
        foreach (var slope in derivatives.Where(slopeOrigins.ContainsKey))
        {
            var (operand, axis, origin) = slopeOrigins[slope];
            var factor = balance.Derivative(slope) / inertia;
            if (factor.IsConstant)
            {
                Flux[axis][component] += factor * operand;
            }
            else
            {
                source -= AddProduct(factor, operand, axis, component, origin);
            }
        }

        Source[component] = source.Substitute([stiffness], [space.Graph.Zero]);
        StiffSource[component] = source.Derivative(stiffness);
        if (switched.HasFlag(Uses.Stiff) || (space.UsesOf([StiffSource[component]]) & (Uses.Stiff | Uses.FieldGradient)) != 0)
        {
            throw Rule.BadStiffTerm.Fault(
                span, "stiff(...) must be a term of this equation, with no grad as a factor. Put the whole term inside it.");
        }

        space.Scope.CheckSize(span);
    }

    // By the chain rule, factor × ∂operand/∂x has a part in the state's slope, and one in the fields' slopes that is returned.
    private Expr AddProduct(Expr factor, Expr operand, int axis, int component, SourceSpan span)
    {
        if ((space.UsesOf([factor]) & ~Uses.Point) != 0)
        {
            throw Rule.NotBalanceLaw.Fault(span, "The factor of a derivative of the state may hold only the state and the fields: "
                + "no other derivative, and no x, y, z or t. For a factor that varies in space, declare a field.");
        }

        space.Spend([operand], space.State.Count + 1, span);
        ProductTerms.Add(new(axis, component, factor, operand));
        var row = Products[axis][component];
        for (var j = 0; j < row.Length; j++)
        {
            row[j] += factor * operand.Derivative(space.State[j]);
        }

        return factor * new[] { operand }.Derivative(space.Fields, [.. space.FieldGradients.Select(gradient => gradient[axis])])[0];
    }

    private Value Operand(CallNode call, Scope scope) =>
        space.Bind(scope, call.Expect(1)[0], Uses.Point | Uses.Position | Uses.Time, $"The argument of '{call.Name}'").Numeric;

    private Value Divergence(CallNode call, Scope scope)
    {
        var flux = space.Bind(scope, call.Expect(1)[0], Uses.Point, "A flux");
        if (flux.Rank == 0)
        {
            throw Rule.WrongKind.Fault(call.Arguments[0].Span,
                "'div' needs a vector or a tensor, but this is a scalar. Give it a direction, as in div(f * ex), or multiply it by I.");
        }

        var d = space.VectorLength;
        Expr Row(int row) => space.Graph.Sum(space.Axes.Select(axis => Slope(flux.Items[(row * d) + axis], axis, call)))
            + space.Graph.Sum(Enumerable.Range(0, d).Select(axis => Turn(flux, (row * d) + axis, axis)));
        return new(flux.Rank - 1, [.. Enumerable.Range(0, flux.Items.Count / d).Select(Row)]);
    }

    private Value Gradient(CallNode call, Scope scope)
    {
        var operand = Operand(call, scope);
        var slopes = operand.Items
            .SelectMany((_, item) => Enumerable.Range(0, space.VectorLength).Select(axis => Covariant(operand, item, axis, call)));
        return operand.Rank < 2 ? new(operand.Rank + 1, [.. slopes])
            : throw Rule.WrongKind.Fault(call.Arguments[0].Span, "'grad' needs a scalar or a vector, but this is a tensor.");
    }

    private Value Curl(CallNode call, Scope scope)
    {
        var operand = Operand(call, scope);
        Expr Twist(int i, int from, int to) => Covariant(operand, (i + to) % 3, (i + from) % 3, call);
        return operand.Rank != 1
            ? throw Rule.WrongKind.Fault(call.Arguments[0].Span, $"'curl' needs a vector, but this is {operand.Kind}.")
            : space.VectorLength == 3 ? Value.Vector(Enumerable.Range(0, 3).Select(i => Twist(i, 1, 2) - Twist(i, 2, 1)))
            : throw Rule.WrongKind.Fault(call.NameSpan, "'curl' needs three dimensions, or a model with 'components 3'.");
    }

    private Value Directional(CallNode call, Scope scope)
    {
        var operand = Operand(call, scope);
        HasBareDerivatives |= space.UsesOf(operand.Items).HasFlag(Uses.State);
        return new(operand.Rank, [.. operand.Items.Select((_, item) => Covariant(operand, item, call.Name[1] - 'x', call))]);
    }

    private Expr Covariant(Value value, int item, int axis, CallNode call) =>
        Partial(value.Items[item], axis, call) + Turn(value, item, axis);

    private Expr Turn(Value value, int item, int direction) => bending?.Turn(value, item, direction) ?? space.Graph.Zero;

    private Expr Partial(Expr operand, int axis, CallNode call)
    {
        var uses = space.UsesOf([operand]);
        if (axis >= space.Dimension)
        {
            return space.Graph.Zero;
        }

        if (uses.HasFlag(Uses.State))
        {
            return (uses & ~Uses.Point) == 0
                ? Slope(operand, axis, call)
                : throw Rule.NotAllowedHere.Fault(
                    call.Span, "A flux cannot depend on x, y, z or t. Declare a field and give its formula in the case.");
        }

        space.Spend([operand], 1, call.Span);
        Expr[] direction =
            [.. space.FieldGradients.Select(gradient => gradient[axis]), 1 / space.Geometry.ScaleFactor(axis, space.Position)];
        return new[] { operand }.Derivative([.. space.Fields, space.Position[axis]], direction)[0];
    }

    private Expr Slope(Expr flux, int axis, CallNode call)
    {
        if (!slopes.TryGetValue((flux, axis), out var slope))
        {
            slopes[(flux, axis)] = slope = space.Symbol("slope", Uses.Derivative);
        }

        slopeOrigins[slope] = (flux, axis, call.Span);
        return slope;
    }
}
