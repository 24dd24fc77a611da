using SpecializedDG.Cases.Input.Recovery;
using SpecializedDG.Language.Physics;

namespace SpecializedDG.Cases.Input.Sections;

/// <summary>The key <c>boundaries</c>.</summary>
internal sealed class BoundarySection
{
    /// <summary>The sides in the order of <see cref="Problem.Boundaries"/>, then the key for all the rest.</summary>
    public static readonly string[] Keys = ["left", "right", "bottom", "top", "back", "front", "all"];

    /// <summary>Those of a side without area are empty.</summary>
    private readonly SideEntry[][] sides;
    private readonly Node?[] nodes;

    public BoundarySection(Node node, Mesh mesh)
    {
        var (settings, dimension) = (new Settings(node, Keys), mesh.Dimension);
        if (Keys[(2 * dimension)..^1].Select(key => settings[key]).OfType<Node>().FirstOrDefault() is { } absent)
        {
            throw absent.Fault($"a mesh in {dimension}D has no such side. Its sides are {string.Join(", ", Keys[..(2 * dimension)])}.");
        }

        nodes = [.. Keys[..(2 * dimension)].Select((key, side) => settings[key] ?? (mesh.HasArea(side) ? settings["all"] : null))];
        sides = [.. nodes.Select((given, side) => given is not null ? SideEntry.Of(given) : !mesh.HasArea(side) ? []
            : throw node.Fault($"nothing is given for the side \"{Keys[side]}\". Add it, or \"all\" for the sides that are not named."))];
        foreach (var side in Enumerable.Range(0, sides.Length).Where(IsPeriodic))
        {
            if (!mesh.MayBePeriodic(side / 2))
            {
                throw nodes[side]!.Fault($"the {Keys[side]} side cannot be periodic: in these coordinates {"xyz"[side / 2]} is a radius "
                    + "or runs from pole to pole. Choose another boundary; a side at radius 0 or at a pole needs none.");
            }

            if (!IsPeriodic(side ^ 1))
            {
                throw nodes[side]!.Fault(
                    $"the {Keys[side]} side is periodic, but the {Keys[side ^ 1]} side is not. Make both periodic, or neither.");
            }
        }

        sides = [.. sides.Select((entries, side) => mesh.HasArea(side) ? entries : [])];
    }

    public bool UsesExact => sides.Any(side => side.Any(entry => entry.Kind == "exact"));

    public bool HasSegments => sides.Any(side => side.Any(entry => entry.Where is not null));

    public IReadOnlyList<Boundary> Read(
        CaseFormulas formulas, PointFunction? exact, Survey survey, Scheme scheme, List<string> warnings)
    {
        var spreader = new JumpSpreader(formulas.Inputs, survey, remembers: true);
        return [.. sides.Select((entries, side) => entries switch
        {
            [] => Boundary.Wall,
            [{ Where: null } whole] =>
                Read(whole, side, formulas.Law.Graph.One, (function, components) => survey.OnSide(function, components, side)),
            _ => Segments(entries, side),
        })];

        Boundary Segments(SideEntry[] entries, int side)
        {
            var graph = formulas.Law.Graph;
            Expr[] tests = [.. entries.Select(entry => entry.Where is null ? graph.One : formulas.Test(entry.Where))];
            Requirement[] cover =
            [
                .. formulas.FieldRequirements,
                .. entries.Zip(tests, (entry, test) => Requirement.Finite(entry.Where ?? entry.Value, test)),
                new(nodes[side]!, graph.Sum(tests.Select(Functions.Abs)) > 0, (place, _) =>
                    $"no segment covers the {Keys[side]} side at {place}. End the list with a boundary for the rest, such as \"wall\"."),
            ];
            Expr[] fits =
                [.. tests.Select((test, i) => graph.All([Functions.Abs(test) > 0, graph.Sum(tests[..i].Select(Functions.Abs)) <= 0]))];

            // An inlet of water takes every node that it reaches in part, and gives it that share of its flow.
            Expr[] shares = [.. entries.Select((entry, i) => IsInlet(formulas.Law, entry) ? spreader.Spread([fits[i]])[0] : graph.Zero)];
            return Boundary.Segments([.. entries.Select((entry, index) =>
            {
                var isInlet = IsInlet(formulas.Law, entry);
                var owns = isInlet ? (shares[index] > 0) & (graph.Sum(shares[..index]) <= 0) : fits[index] & (graph.Sum(shares) <= 0);
                var applies = survey.OnFixedSide(new PointProgram(formulas.Inputs, [owns], cover).Evaluate, 1, side);
                return new Segment(entry.Where is null ? null : applies, Read(entry, side, isInlet ? shares[index] : graph.One, Tried));

                PointFunction Tried(PointFunction function, int components)
                {
                    survey.OnSide((points, values) => Region.Evaluate(applies, function, points, values), components, side);
                    return Region.Forgiving(applies, function);
                }
            })]);
        }

        Boundary Read(SideEntry entry, int side, Expr share, Func<PointFunction, int, PointFunction> tried) => entry.Kind switch
        {
            SideEntry.Periodic => Boundary.Periodic,
            "wall" => Wall(formulas.Law, entry.Value, side / 2, warnings),
            "outflow" => Boundary.Outflow,
            "drain" => formulas.Law.Drying is not null ? Boundary.Drain : throw entry.Value.Fault(
                $"a drain needs a model that can dry, and {formulas.Law.Name} has no \"dry\" clause. Use \"outflow\"."),
            "initial" => Boundary.Initial,
            "exact" => Boundary.State(tried(
                exact ?? throw entry.Value.Fault("the case has no \"exact\". Add it, or choose another boundary."),
                formulas.Law.State.Count)),
            _ when WaterSupply.OfSide(formulas, entry.Value, scheme, survey) is { } discharge => Boundary.Discharge(discharge),
            _ => Values(formulas, entry.Value, flow => spreader.Spread(flow).Select(part => share * part), tried),
        };
    }

    public JsonObject ToJson() =>
        JsonOf.Members(Keys.Zip(sides), side => (side.First, side.Second is [] ? null : SideEntry.ToJson(side.Second)));

    // It gives water nothing but a discharge or a vector.
    private static bool IsInlet(Law law, SideEntry entry) =>
        law.Drying is not null && entry.Value is { IsObject: true, Children: [var only] }
        && (law.Variables.FirstOrDefault(variable => variable.Name == only.Name)?.IsVector ?? true);

    private static Boundary Wall(Law law, Node node, int axis, List<string> warnings)
    {
        string[] reversed = [.. law.State.Where((own, c) => law.Walls[2 * axis][c] != own).Select(own => own.Name)];
        var isGuess = reversed.Length > 0 && !law.StateVariables.Any(variable => variable.IsVector);
        if (!law.DeclaresWall && (isGuess || !WallCheck.Reflects(law, axis)))
        {
            var warning = node.Describe(isGuess
                ? $"{law.Name} has no vector to reflect, so the wall reverses {string.Join(" and ", reversed)}. Say so in a 'wall' block."
                : $"a wall {(reversed.Length > 0 ? "does not reflect every wave" : "reflects nothing")} of {law.Name}, "
                    + "so what reaches it may leak. Give the model a 'wall' block, or choose another boundary.");
            warnings.AddRange(warnings.Contains(warning) ? [] : [warning]);
        }

        return Boundary.Wall;
    }

    private static Boundary Values(
        CaseFormulas formulas, Node node, Func<IReadOnlyList<Expr>, IEnumerable<Expr>> spread,
        Func<PointFunction, int, PointFunction> tried)
    {
        var (law, given) = (formulas.Law, formulas.Variables(node));
        if (given.Count == 0)
        {
            throw node.Fault("give a value for at least one variable, or write \"outflow\" to impose nothing.");
        }

        if (given.FirstOrDefault(item => item.Value.Any(value => value.DependsOn(law.State))) is { } unknown)
        {
            throw unknown.Node.Fault(
                "a boundary value cannot depend on the state inside. Use x, y, z, t, the fields and the other values of this side.");
        }

        Independence.Require(law, given);
        Expr[] values = [.. given.SelectMany(item => item.Variable.IsVector ? spread(item.Value) : item.Value)];
        var named = given.SelectMany(item => item.Variable.Components).Zip(values).DistinctBy(pair => pair.First).ToList();
        var program = new PointProgram(formulas.Inputs, values,
        [
            .. given.SelectMany(item => item.Value.Select(value => Requirement.Finite(item.Node, value))),
            .. given.Where(item => law.Positive.Any(variable => variable.Name == item.Variable.Name))
                .Select(item => Requirement.Positive(item.Node, item.Variable.Name, item.Value[0], mayVanish: law.Drying is not null)),
            .. from quantity in law.Nonnegative
               let value = quantity.Components[0].Substitute(named.Select(pair => pair.First), named.Select(pair => pair.Second))
               where !value.DependsOn([.. law.State, .. law.Fields])
               select Requirement.Positive(node, quantity.Name, value, mayVanish: true),
        ]);
        return Boundary.Values([.. given.Select(item => item.Variable.Name)], tried(program.Evaluate, values.Length));
    }

    private bool IsPeriodic(int side) => sides[side] is [{ Kind: SideEntry.Periodic }];
}
