using static SpecializedDG.Language.Algebra.Functions;

namespace SpecializedDG.Cases.Input.Recovery;

/// <summary>Finds the state from any of the model's variables that together fix it.</summary>
/// <param name="formulas">The case's fields and definitions.</param>
/// <param name="guess">The section that picks between two roots.</param>
/// <param name="mayDry">Whether the scheme can hold a dry state.</param>
internal sealed class StateRecovery(CaseFormulas formulas, Node? guess, bool mayDry)
{
    // A depth that is meant to be 0 may be negative by this share of the level, through round-off.
    private const double RoundOff = 1e-12;

    // Two roots of an equation differ by more than this share, and one found twice by less, however cold the gas.
    private const double SameRoot = 1e-3;
    private const double LastPlaces = 2e-15;

    private readonly Law law = formulas.Law;

    // The model's roots that the variables use, each after those that it needs, and symbols for them.
    private Expr[] roots = [], standIns = [];
    private readonly List<Given>? guessed = guess is null ? null : formulas.Variables(guess);

    /// <summary>The state that a section such as <c>initial</c> describes.</summary>
    public PointFunction Read(Node section)
    {
        var given = formulas.Variables(section);
        Independence.Require(law, given);
        Independence.RequireEnough(law, section, given);
        var guessedState = guessed is null ? null : Guess(given);
        var elimination = Eliminate(given);
        var raw = elimination.Solution.Take(law.State.Count).ToArray();
        var dry = law.Drying is { } drying ? raw[drying.Depth] <= 0 : law.Graph.Truth(false);
        Expr[] state = [.. raw.Select(component => If(dry, law.Graph.Zero, component))];

        List<Requirement> requirements = [.. formulas.FieldRequirements];
        var explicitly = given.Where(item => !item.Value.Any(value => value.DependsOn(law.State))).ToList();
        requirements.AddRange(explicitly.SelectMany(item => item.Value.Select(value => Requirement.Finite(item.Node, value))));
        requirements.AddRange(DepthRequirements(section, given, raw));
        var advice = roots.Select(root => $" If they are right, the model's 'solve {root.Name}' needs a wider interval.");
        var positive = law.Positive.SelectMany(variable => explicitly.Where(item => item.Variable.Name == variable.Name))
            .Select(item => Requirement.Positive(item.Node, item.Variable.Name, item.Value[0]))
            .Append(Exists(section, explicitly, elimination.Solution, string.Concat(advice)))
            .Concat(law.Positive.Select(variable => Requirement.Positive(section, variable.Name, At(raw, variable.Components)[0])))
            .Concat(law.Nonnegative.Select(variable =>
                Requirement.Positive(section, variable.Name, Forgiven(variable.Components[0], raw), mayVanish: true)));
        positive = section.Name is "initial" or "steady" ? positive.Append(HasFlux(section, raw)) : positive;
        requirements.AddRange(positive.Select(requirement => requirement with { Holds = requirement.Holds | dry }));

        return new PointProgram(formulas.Inputs, state, requirements, Roots(given, elimination, guessedState)).Evaluate;
    }

    private Requirement Exists(Node section, List<Given> given, IReadOnlyList<Expr> state, string advice) =>
        new(section, IsState(state), (place, show) =>
            "no single admissible state has "
            + string.Join(", ", given.Select(item => $"{item.Variable.Name} = {string.Join("; ", item.Value.Select(show))}"))
            + $" at {place}. Correct these values, or give the state in other variables.{advice}");

    // The unknowns after the state stand for the model's roots, and must be the ones that lie in their intervals.
    private Expr IsState(IReadOnlyList<Expr> solution) => law.Graph.All(solution.Select(Requirement.IsFinite).Concat(
        At(solution.Take(law.State.Count), roots)
            .Zip(solution.Skip(law.State.Count), (root, found) => Abs(root - found) <= SameRoot * Abs(root))));

    // A difference such as 1 − Y may miss 0 by round-off.
    private Expr Forgiven(Expr quantity, Expr[] state)
    {
        var terms = law.Amounts(quantity).Select(c => Abs(quantity.Derivative(law.State[c]) * law.State[c]));
        return At(state, [If(quantity >= -LastPlaces * law.Graph.Sum(terms), law.Graph.Zero, quantity)])[0];
    }

    private Requirement HasFlux(Node section, IReadOnlyList<Expr> state) => new(
        section,
        law.Graph.All(At(state, [.. law.Flux.Concat(law.Waves).SelectMany(values => values)]).Select(Requirement.IsFinite)),
        (place, show) => $"the model's flux or wave speeds are not finite at {place}, where "
            + string.Join(", ", law.State.Concat(law.Fields)
                .Zip(state.Concat(formulas.Fields), (symbol, value) => $"{symbol.Name} = {show(value)}")
                .Concat(law.Parameters.Select(parameter => $"{parameter.Key} = {parameter.Value}")))
            + $". Correct these values{(law.Fields.Count > 0 ? "; a field left out is 0" : "")}.");

    private IEnumerable<Requirement> DepthRequirements(Node section, List<Given> given, Expr[] state)
    {
        if (law.Drying is not { } drying)
        {
            yield break;
        }

        var (symbol, depth) = (law.State[drying.Depth], state[drying.Depth]);
        if (given.FirstOrDefault(item => item.Variable.Components[0] == symbol) is { } direct)
        {
            yield return new(direct.Node, depth >= -RoundOff * Max(Abs(At(state, [drying.Level])[0]), 1),
                (place, show) =>
                    $"{symbol.Name} is {show(depth)} at {place}, but it cannot be negative. Write max(0, ...) where the ground is dry.");
        }

        if (!mayDry)
        {
            yield return new(section, !(depth <= 0),
                (place, _) => $"the ground is dry at {place}, and the modal space cannot hold dry cells. Set scheme.space to collocated.");
        }
    }

    // A root becomes one more unknown with its own equation, which is mostly easy once the root is given.
    private Elimination Eliminate(List<Given> given)
    {
        Expr[] left = [.. given.SelectMany(item => item.Variable.Components)], right = [.. given.SelectMany(item => item.Value)];
        roots = [.. Traversal.EvaluationOrder(left).Where(node => node.Op == Op.Root)];
        standIns = [.. roots.Select(root => law.Graph.Symbol(root.Name))];
        Expr[] Plain(IEnumerable<Expr> values) => values.ToArray().Substitute([.. roots, .. law.Fields], [.. standIns, .. formulas.Fields]);
        var residuals = Plain(roots.Zip(standIns, (root, standIn) => root.Equation.Residual(standIn)));
        return new(
            Plain(left).Zip(right).Concat(residuals.Select(residual => (residual, law.Graph.Zero))),
            [.. law.State, .. standIns],
            law.Positive.SelectMany(variable => variable.Components).ToArray().Substitute(roots, standIns));
    }

    private Expr[] At(IEnumerable<Expr> state, IReadOnlyList<Expr> values) =>
        values.Substitute([.. law.State, .. law.Fields], [.. state, .. formulas.Fields]);

    /// <summary>
    /// Two roots meet where the given variables stop fixing the state, which for those of an equilibrium is the sonic point.
    /// So the sign of det(∂V/∂U) tells the side, in any law and dimension, and the subsonic side is that of the fluid at rest.
    /// </summary>
    private RootEquations? Roots(List<Given> given, Elimination elimination, IReadOnlyList<Expr>? guessedState)
    {
        if (elimination.Searched.Count == 0)
        {
            return null;
        }

        var state = elimination.Solution.Take(law.State.Count).ToArray();
        var side = RootEquations.Determinant(given.SelectMany(item => item.Variable.Components).ToList().Jacobian(law.State));
        var atRest = law.StateVariables.SelectMany(variable => variable.Components.Select(_ => variable.IsVector))
            .Zip(state, (moves, value) => moves ? law.Graph.Zero : value);
        var positive = law.Positive.Select(variable => variable.Components[0]).ToList();
        return new(
            elimination.Searched,
            [.. elimination.Searched.Select(positive.Substitute(roots, standIns).Contains)],
            elimination.Residuals,
            law.Graph.All(At(state, positive).Select(value => value > 0).Append(IsState(elimination.Solution))),
            guessedState is null && !law.StateVariables.Any(variable => variable.IsVector)
                ? Subsonic(At(state, law.Waves[0]))
                : !(At(state, [side])[0] * At(guessedState ?? atRest, [side])[0] < 0),
            guessedState is null ? null : At(guessedState, elimination.Searched.Substitute(standIns, roots)));
    }

    /// <summary>With no vectors there is no rest to compare with, so waves decide: they run both ways, or a lone one forward.</summary>
    private static Expr Subsonic(Expr[] waves) => waves.Length == 1 ? waves[0] >= 0 : (waves[0] <= 0) & (waves[^1] >= 0);

    /// <summary>What the guess leaves out is taken from the data, their plainest variables first.</summary>
    private IReadOnlyList<Expr> Guess(List<Given> given)
    {
        Independence.Require(law, guessed!);
        List<Given> candidates = [.. guessed!, .. given.OrderBy(item => Traversal.PostOrder(item.Variable.Components).Count)];
        var independence = new Independence(law, candidates.Select(item => item.Variable));
        List<Given> complete = [.. candidates.Where(item => independence.TryAdd(item.Variable))];
        Independence.RequireEnough(law, guess!, complete);
        return Eliminate(complete) is { Searched.Count: 0 } closed ? [.. closed.Solution.Take(law.State.Count)]
            : throw guess!.Fault("a guess must not need a guess itself. "
                + $"Give it as {string.Join(", ", law.StateVariables.Select(variable => variable.Name))}.");
    }
}
