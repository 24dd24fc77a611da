namespace SpecializedDG.Cases.Input.Sections;

/// <summary>The key <c>sources</c>: terms for the kernels, and the functions that feed them data from files.</summary>
internal sealed record SourceSection(AddedSources Terms, PointFunction? Maps, PointFunction? Series, double[] MapChanges)
{
    public static SourceSection? Read(Node? section, CaseFormulas formulas, Survey survey)
    {
        if (section is null || formulas.ByState(section) is var terms && terms.All(term => term.IsZero))
        {
            return null;
        }

        var (law, inputs) = (formulas.Law, formulas.Inputs);
        var owners = law.StateVariables.SelectMany(variable => variable.Components
            .Select(_ => section.Children.FirstOrDefault(node => node.Name == variable.Name) ?? section));

        // What holds the state can be judged only in a run.
        Requirement[] finite = [.. owners.Zip(terms.Substitute(law.Fields, formulas.Fields))
            .Where(term => !term.Second.DependsOn(law.State)).Select(term => Requirement.Finite(term.First, term.Second))];
        survey.AtStart(new PointProgram(inputs, [], finite).Evaluate, 0);

        terms = new JumpSpreader(inputs, survey, remembers: false).Spread(terms);
        Expr[] data = [.. Traversal.PostOrder(terms).Where(node => node.Op == Op.Symbol)
            .Except([.. law.State, .. law.Fields, .. law.Position, law.Time])];
        Expr[] series = [.. data.Where(inputs.OverTime.Contains)], maps = [.. data.Except(series)];
        PointFunction? Feed(Expr[] symbols) => symbols.Length == 0 ? null : new PointProgram(inputs, symbols, []).Evaluate;
        var changes = inputs.Uses.Where(use => use.Value.DependsOn(maps)).SelectMany(use => (use.Source as GridSeries)?.Times[1..] ?? []);
        return new(new(law, terms, maps, series), Feed(maps), Feed(series), [.. changes.Distinct().Order()]);
    }
}
