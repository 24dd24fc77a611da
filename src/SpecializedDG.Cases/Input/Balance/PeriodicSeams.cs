using SpecializedDG.Cases.Input.Sections;

namespace SpecializedDG.Cases.Input.Balance;

/// <summary>Finds fields that differ between two periodic sides, where the flow then meets a cliff.</summary>
internal static class PeriodicSeams
{
    /// <summary>The share of a field's range that may be lost in data of single precision, and is no cliff.</summary>
    private const double Negligible = 1e-6;

    public static IEnumerable<string> Warnings(Law law, Problem problem, Node? section, Survey survey)
    {
        int[] axes = [.. Enumerable.Range(0, law.Dimension).Where(axis => problem.Boundaries[2 * axis] == Boundary.Periodic)];
        if (section is null || problem.Fields is not { } fields || axes.Length == 0)
        {
            yield break;
        }

        var inside = Lattice.Coarse(problem.Mesh).Sample(fields, law.Fields.Count);
        foreach (var axis in axes)
        {
            var lower = survey.ValuesOnSide(fields, law.Fields.Count, 2 * axis);
            var upper = survey.ValuesOnSide(fields, law.Fields.Count, (2 * axis) + 1);
            foreach (var field in BalancedFields.Along(law, axis).Where(field => lower[field].Count > 0))
            {
                var (below, above) = lower[field].Zip(upper[field]).MaxBy(pair => Math.Abs(pair.First - pair.Second));
                double[] values = [.. inside[field].Where(double.IsFinite), .. lower[field], .. upper[field]];
                var (step, name) = (Math.Abs(above - below), law.Fields[field].Name);
                if (step > Negligible * (values.Max() - values.Min()) && step > BalancedFields.RoundOff * values.Max(Math.Abs))
                {
                    yield return section.Children.First(node => node.Name == name).Describe(
                        $"{name} is not periodic along {"xyz"[axis]}: it is {Fault.Show(below)} on the {BoundarySection.Keys[2 * axis]} "
                        + $"side and {Fault.Show(above)} on the {BoundarySection.Keys[(2 * axis) + 1]}, so the flow meets a step there. "
                        + "Make the field periodic, or choose other boundaries.");
                }
            }
        }
    }
}
