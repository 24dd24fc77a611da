namespace SpecializedDG.Cases.Verification;

/// <summary>A trial with its cases and its reference read, and each expectation found to be measurable.</summary>
internal sealed class PreparedTrial
{
    public PreparedTrial(Case whole, Trial trial, PreparedTrial? previous)
    {
        (Trial, Source) = (trial, trial.Overrides.Count == 0 ? whole : whole.With(trial.Overrides));
        Solvers.RequireMemory(Source);
        foreach (var expectation in trial.Expectations)
        {
            Finer ??= expectation.Measure == Measure.Finer ? Source.With(expectation.FinerOverrides) : null;
            Reference ??= expectation.File is { } file
                ? new(Path.Combine(Path.GetDirectoryName(Source.Path) ?? "", file), Source) : null;
            if (Objection(expectation, previous) is { } objection)
            {
                throw new InputException($"{expectation.Origin}: {objection}");
            }

            if (expectation.Measure == Measure.Reference)
            {
                Reference!.Column(expectation.Subject);
            }
        }
    }

    public Trial Trial { get; }

    public Case Source { get; }

    public Case? Finer { get; }

    public ReferenceTable? Reference { get; }

    private static string? Unknown(string name, IEnumerable<string> columns) =>
        columns.Contains(name) ? null
        : $"there is no column '{name}' to measure.{Spelling.Suggest(name, columns)} Choose from {string.Join(", ", columns)}.";

    private static IEnumerable<string> Components(IEnumerable<Quantity> variables) => variables.SelectMany(Measurements.Components);

    private static bool Divides(Axis fine, Axis coarse) =>
        (fine.Lower, fine.Upper, fine.IsStretched, fine.Cells % coarse.Cells) == (coarse.Lower, coarse.Upper, coarse.IsStretched, 0)
        && (!coarse.IsStretched || Enumerable.Range(0, coarse.Cells)
            .All(cell => fine.Coordinate(cell * (fine.Cells / coarse.Cells), -1) == coarse.Coordinate(cell, -1)));

    private string? Objection(Expectation expectation, PreparedTrial? previous)
    {
        var (law, axes) = (Source.Law, Source.Problem.Mesh.Axes);
        return expectation switch
        {
            { Measure: Measure.Error } when Source.Exact is null => "errors are taken against \"exact\", which the case lacks. Add it.",
            { Measure: Measure.Finer } when !IsNested(Finer!) =>
                "the finer run must have the same model, domain, stretch and end time, and a multiple of the cells along each axis.",
            { Norm: NormKind.Order } when previous is null || previous.Source.Problem.Mesh.Axes[0].Spacing == axes[0].Spacing
                || !previous.Trial.Expectations.Any(
                    other => (other.Measure, other.Subject) == (expectation.Measure, expectation.Subject)) =>
                "an order needs a trial just before this one that measures the same on another mesh.",
            { Measure: Measure.Symmetry, Subject: var mirror } =>
                mirror[^1] - 'x' >= law.Dimension ? $"the mesh has no axis {mirror[^1]}."
                : axes[mirror[0] - 'x'].Cells != axes[mirror[^1] - 'x'].Cells ? "the two axes must have the same number of cells."
                : !Symmetry.IsSymmetric(Source.Problem.Mesh, mirror) ? "the mesh itself lacks this symmetry. Leave this out."
                : null,
            { Measure: Measure.Conservation } => Unknown(expectation.Subject, Components(law.StateVariables)),
            { Measure: Measure.Error or Measure.Drift or Measure.Finer } => Unknown(expectation.Subject, Components(law.Variables)),
            _ => Unknown(expectation.Subject, MeanTable.Columns(Source).Names),
        };
    }

    private bool IsNested(Case finer) =>
        finer.ModelText == Source.ModelText && finer.EndTime == Source.EndTime && finer.Law.Dimension == Source.Law.Dimension
        && finer.Kernels.Geometry == Source.Kernels.Geometry
        && finer.Problem.Mesh.Axes.Zip(Source.Problem.Mesh.Axes, Divides).All(all => all);
}
