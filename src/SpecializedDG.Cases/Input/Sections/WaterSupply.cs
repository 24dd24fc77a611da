namespace SpecializedDG.Cases.Input.Sections;

/// <summary>The key <c>inflows</c> and the boundary <c>discharge</c>: volumes per unit of time.</summary>
internal static class WaterSupply
{
    public const string Discharge = "discharge";

    public static readonly string[] InflowKeys = ["at", Discharge];

    private static readonly double[] Nowhere = new double[3];

    /// <summary>Null for another kind of boundary. A model's own variable of this name keeps its meaning.</summary>
    public static Func<double, double>? OfSide(CaseFormulas formulas, Node side, Scheme scheme, Survey survey) =>
        side.Children.FirstOrDefault(node => node.Name.Equals(Discharge, StringComparison.OrdinalIgnoreCase)) is not { } given
            || formulas.Law.Variables.Any(variable => variable.Name == given.Name) ? null
        : side.Children.Count > 1 ? throw side.Fault("a discharge finds its own depth and speed. Leave out the other values.")
        : Read(formulas, given, scheme, survey);

    public static IReadOnlyList<Inflow> Inflows(CaseFormulas formulas, Node? section, Scope constants, Scheme scheme, Survey survey) =>
    [
        .. (section?.Members("{ \"brook\": { \"at\": [10, 20], \"discharge\": 2 } }") ?? [])
            .Select(inflow => new Settings(inflow, InflowKeys))
            .Select(inflow => new Inflow(
                Position(inflow.Require("at", "[10, 20]"), constants, survey.Mesh),
                Read(formulas, inflow.Require(Discharge, "2"), scheme, survey))),
    ];

    private static double[] Position(Node at, Scope constants, Mesh mesh)
    {
        double[] position = [.. at.Items().Select(constants.Number)];
        return position.Length != mesh.Dimension ? throw at.Fault($"give one coordinate for each axis, which makes {mesh.Dimension}.")
            : mesh.CellsAt(position).Count > 0 ? position
            : throw at.Fault("this point lies outside the mesh or within a solid. Move it onto open ground.");
    }

    private static Func<double, double> Read(CaseFormulas formulas, Node node, Scheme scheme, Survey survey)
    {
        var law = formulas.Law;
        if (law.Drying is null || !law.StateVariables.Any(variable => variable.IsVector) || scheme.Space == Space.Modal)
        {
            throw node.Fault(scheme.Space == Space.Modal
                ? "the modal space takes no discharge. Use collocated."
                : $"a discharge needs a model with a \"dry\" clause and a vector, and {law.Name} is none. Give values of its variables.");
        }

        var value = formulas.Scalar(node);
        if (Traversal.PostOrder([value]).Any(leaf => leaf.Op == Op.Symbol && leaf != law.Time && !formulas.Inputs.OverTime.Contains(leaf)))
        {
            throw node.Fault("this is the whole volume per unit of time, and may depend on t alone. For a table, add \"over\": \"time\".");
        }

        var program = new PointProgram(formulas.Inputs, [value],
        [
            Requirement.Finite(node, value),
            new(node, value >= 0, (_, show) => $"this is {show(value)} at t = {show(law.Time)}. "
                + "It must be 0 or more; take water out with \"drain\" or under \"sources\"."),
        ]);
        survey.TimesOnSides.ToList().ForEach(time => At(time));
        return At;

        double At(double time)
        {
            Span<double> result = [0];
            program.Evaluate(new(Nowhere, Nowhere, time), result);
            return result[0];
        }
    }
}
