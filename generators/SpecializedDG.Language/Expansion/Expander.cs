namespace SpecializedDG.Language.Expansion;

/// <summary>A law, with what only the physics check needs.</summary>
internal sealed record ExpandedModel(
    Law Law, IReadOnlyList<IReadOnlyList<Expr>> ListedWaves, DeclaredJacobian? Jacobian,
    IReadOnlyList<(Definition Line, Expr Value)> Roots);

/// <summary>Turns a model's syntax into a law for one dimension. Checking a model is expanding it.</summary>
internal static class Expander
{
    /// <summary>Null if there are faults.</summary>
    public static ExpandedModel? Expand(
        ModelSyntax syntax, int dimension, Geometry geometry, IReadOnlyDictionary<string, double> overrides, DiagnosticBag diagnostics)
    {
        var space = new Workspace(syntax, dimension, geometry, diagnostics, new());
        var equations = new Equations(space);
        Definitions.Bind(space, overrides);
        equations.Bind();
        if (syntax.Waves is null)
        {
            diagnostics.Add(
                Rule.Missing.At(syntax.Span, "The model lists no wave speeds. Add a line such as 'waves dot(u, n) - c, dot(u, n) + c'."));
        }

        List<T> Each<TSyntax, T>(IEnumerable<TSyntax> items, Func<TSyntax, T> bind)
            where T : class => [.. items.Select(item => diagnostics.Try(() => bind(item))).OfType<T>()];

        var waves = Each(syntax.Waves ?? [], wave => Scalar(space, wave, Uses.Point | Uses.Normal, "A wave speed"));
        List<Quantity> Signed(List<Node> values, string what) =>
            Each(values, value => new Quantity(Printer.Print(value), false, [Scalar(space, value, Uses.Point, what)]));
        var positive = Signed(syntax.Positive, "A positive quantity");
        var nonnegative = Signed(syntax.Nonnegative, "A nonnegative quantity");
        var drying = syntax.Dry is var (depth, level) ? diagnostics.Try(() => BindDrying(space, depth, level)) : null;
        var equilibria = Each(syntax.BlocksOf(BlockKind.Equilibrium), block => Equilibria.Bind(space, block));
        var faceBinder = new FaceBinder(space, equations.Flux);
        var faces = faceBinder.BindRules();
        var jacobian = Each(syntax.BlocksOf(BlockKind.Jacobian), faceBinder.BindJacobian).FirstOrDefault();
        var wallBlock = syntax.BlocksOf(BlockKind.Wall).FirstOrDefault();
        var walls = diagnostics.Try(() => faceBinder.BindWalls(wallBlock));
        var bending = diagnostics.Failures > 0 ? null : Bending.Of(space, overrides);
        if (diagnostics.Failures > 0)
        {
            return null;
        }

        var listedWaves = space.ByAxis(waves);
        var law = new Law
        {
            Name = syntax.Name!.Name,
            Dimension = dimension,
            VectorLength = space.VectorLength,
            Geometry = geometry,
            Bending = bending!,
            HasBareDerivatives = equations.HasBareDerivatives,
            Graph = space.Graph,
            Parameters = [.. Defined(space, parameters: true)
                .Select(item => new KeyValuePair<string, double>(item.Name, item.Value.Items[0].Value))],
            StateVariables = space.Variables,
            Fields = space.Fields,
            FieldGradients = space.FieldGradients,
            Position = space.Position,
            Time = space.Time,
            Variables = Variables(space, equilibria),
            Flux = equations.Flux,
            ProductTerms = equations.ProductTerms,
            Products = equations.Products,
            Source = equations.Source,
            StiffSource = equations.StiffSource,
            Waves = syntax.WavesAreBounds ? listedWaves : [.. listedWaves.Select(Ordering.Sorted)],
            WavesAreBounds = syntax.WavesAreBounds,
            Positive = positive,
            Nonnegative = nonnegative,
            Walls = walls!,
            DeclaresWall = wallBlock is not null,
            Equilibria = equilibria,
            Faces = faces,
            Drying = drying,
        };
        if (wallBlock is null && law.State.Count > 1 && !law.StateVariables.Any(variable => variable.IsVector))
        {
            law = law with { Walls = Physics.WallCheck.Guessed(law) };
        }

        var roots = syntax.Definitions.Where(line => line.Interval.Count > 0)
            .Select(line => (line, space.Scope.Values[line.Name.Name].Items[0]));
        return syntax.Nonnegative.Select((node, i) => diagnostics.Try(() => RequireAmount(law, nonnegative[i], node))).All(passes => passes)
            ? new(law, listedWaves, jacobian, [.. roots])
            : null;
    }

    private static void RequireAmount(Law law, Quantity quantity, Node node)
    {
        Expr[] amounts = [.. law.Amounts(quantity.Components[0]).Select(c => law.State[c])];
        if (amounts.Length == 0 || quantity.Components.Jacobian(amounts)[0].Any(slope => slope.IsZero || slope.DependsOn(amounts)))
        {
            throw Rule.BadNonnegative.Fault(
                node.Span,
                $"'{quantity.Name}' must be linear in a scalar of the state that is not under 'positive', as dye and 1 - dye / rho are. "
                + "List formulas and not tests, and the density under 'positive'. For a depth that may reach 0, write 'dry'.");
        }
    }

    private static Expr Scalar(Workspace space, Node node, Uses allowed, string what) =>
        space.Bind(space.Scope, node, allowed, what).Scalar(node, what);

    private static IEnumerable<(string Name, Value Value)> Defined(Workspace space, bool parameters) =>
        space.Syntax.Definitions.Where(definition => definition.IsParameter == parameters)
            .Select(definition => (definition.Name.Name, space.Scope.Values[definition.Name.Name]));

    private static List<Quantity> Variables(Workspace space, List<Equilibrium> equilibria)
    {
        var lets = Defined(space, parameters: false)
            .Where(item => item.Value.Rank < 2 && (space.UsesOf(item.Value.Items) & ~Uses.Point) == 0)
            .Select(item => item.Value.AsQuantity(item.Name));
        return [.. space.Variables.Concat(lets).Concat(equilibria.SelectMany(block => block.Variables))
            .GroupBy(variable => variable.Name).Select(group => group.First())];
    }

    private static Drying BindDrying(Workspace space, NameNode name, Node formula)
    {
        if (space.FindVariable(name.Name) is not { IsVector: false } depth)
        {
            throw Rule.BadDrying.Fault(name.Span, $"The depth must be a scalar state variable, and '{name.Name}' is not.");
        }

        var level = Scalar(space, formula, Uses.Point, "The level");
        return space.State.All(symbol => level.Derivative(symbol).Is(symbol == depth.Components[0] ? 1 : 0))
            ? new(space.IndexOf(depth), level)
            : throw Rule.BadDrying.Fault(formula.Span, $"The level must be '{name.Name}' plus a formula in the fields.");
    }
}
