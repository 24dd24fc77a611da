namespace SpecializedDG.Cases.Output;

/// <summary>Measures the discharge through the part of a section that lies in this rank's cells.</summary>
internal sealed class SectionMeter
{
    private readonly Solution solution;
    private readonly CellCrossing[][] crossings;
    private readonly SolutionProbe probe;
    private readonly int[] columns;

    public SectionMeter(Case source, IReadOnlyList<Section> sections, Solution solution)
    {
        var (flux, nodes) = (Discharge(source.Law), source.Scheme.Degree + 1);
        var variables = new VariableSet(source.Law, [flux]);
        (this.solution, columns) = (solution, [.. variables.ColumnsOf(flux)]);
        crossings = [.. sections.Select(section => new SectionRule(solution.Mesh, solution.Block, new(nodes)).Of(section))];
        probe = new(variables, CellGrid.Gauss(nodes, dimension: 2), solution);
    }

    /// <summary>The flux of the depth or, in a model that cannot dry, of the first scalar of the state.</summary>
    public static Quantity Discharge(Law law)
    {
        var scalar = law.StateVariables.First(variable => !variable.IsVector).Components[0];
        var component = law.Drying?.Depth ?? law.State.ToList().IndexOf(scalar);
        return new("the discharge", IsVector: true, [.. law.Flux.Take(law.Dimension).Select(along => along[component])]);
    }

    /// <summary>Writes a value for each section.</summary>
    public void Read(double[] values)
    {
        for (var section = 0; section < crossings.Length; section++)
        {
            values[section] = 0;
            foreach (var batch in crossings[section].Chunk(probe.Capacity))
            {
                probe.Evaluate(Array.ConvertAll(batch, crossing => crossing.Cell));
                values[section] += batch.Select(Through).Sum();
            }
        }
    }

    private double Through(CellCrossing crossing, int slot)
    {
        var weights = solution.IsInSubcells(crossing.Cell) ? crossing.Subcells : crossing.Polynomial;
        var (nodes, sum) = (weights.Length / columns.Length, 0.0);
        for (var i = 0; i < weights.Length; i++)
        {
            sum += weights[i] * probe.Values[columns[i / nodes]][(slot * nodes) + (i % nodes)];
        }

        return sum;
    }
}
