using SpecializedDG.Cases.Input.Recovery;
using SpecializedDG.Language.Physics;

namespace SpecializedDG.Cases.Input.Sections;

/// <summary>The key <c>boundaries</c>.</summary>
internal sealed class BoundarySection
{
    /// <summary>The sides in the order of <see cref="Problem.Boundaries"/>, then the key for all the rest.</summary>
    public static readonly string[] Keys = ["left", "right", "bottom", "top", "back", "front", "all"];

    public static readonly string[] Kinds = ["periodic", "wall", "outflow", "drain", "initial", "exact"];

    private readonly Node[] sides;

    public BoundarySection(Node node, Mesh mesh)
    {
        var (settings, dimension) = (new Settings(node, Keys), mesh.Dimension);
        if (Keys[(2 * dimension)..^1].Select(key => settings[key]).OfType<Node>().FirstOrDefault() is { } absent)
        {
            throw absent.Fault($"a mesh in {dimension}D has no such side. Its sides are {string.Join(", ", Keys[..(2 * dimension)])}.");
        }

        sides = [.. Keys[..(2 * dimension)].Select(key => settings[key] ?? settings["all"]
            ?? throw node.Fault($"nothing is given for the side \"{key}\". Add it, or \"all\" for the sides that are not named."))];
        for (var side = 0; side < sides.Length; side++)
        {
            if (Kind(sides[side]) == "periodic" && Kind(sides[side ^ 1]) != "periodic")
            {
                throw sides[side].Fault(
                    $"the {Keys[side]} side is periodic, but the {Keys[side ^ 1]} side is not. Make both periodic, or neither.");
            }
        }
    }

    public bool UsesExact => sides.Any(side => Kind(side) == "exact");

    public IReadOnlyList<Boundary> Read(CaseFormulas formulas, PointFunction? exact, Survey survey, List<string> warnings) =>
        [.. sides.Select((node, side) => Kind(node) switch
        {
            "periodic" => Boundary.Periodic,
            "wall" => Wall(formulas.Law, node, side / 2, warnings),
            "outflow" => Boundary.Outflow,
            "drain" => formulas.Law.Drying is not null ? Boundary.Drain
                : throw node.Fault($"a drain needs a model that can dry, and {formulas.Law.Name} has no \"dry\" clause. Use \"outflow\"."),
            "initial" => Boundary.Initial,
            "exact" => Boundary.State(survey.OnSide(
                exact ?? throw node.Fault("the case has no \"exact\". Add it, or choose another boundary."),
                formulas.Law.State.Count, side)),
            _ => Values(formulas, node, survey, side),
        })];

    public JsonObject ToJson() => JsonOf.Members(Keys.Zip(sides), side => (side.First, Kind(side.Second) ?? side.Second.ToJson()));

    private static string? Kind(Node side) => side.IsObject ? null : side.Choice(Kinds, "boundary");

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

    private static Boundary Values(CaseFormulas formulas, Node node, Survey survey, int side)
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
        Expr[] values = [.. given.SelectMany(item => item.Value)];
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
        return Boundary.Values([.. given.Select(item => item.Variable.Name)], survey.OnSide(program.Evaluate, values.Length, side));
    }
}
