namespace SpecializedDG.Stepping;

/// <summary>The budget of each scalar since time 0, over all ranks.</summary>
internal sealed class Accounts(Plan plan, int[] scalars)
{
    /// <summary>For each scalar what entered and what was added. It is empty after a save that lacks them.</summary>
    public double[] Amounts { get; set; } = new double[2 * scalars.Length];

    public IReadOnlyList<Budget> Budgets => [.. Amounts.Chunk(2).Zip(scalars, (amounts, c) =>
        new Budget(plan.Law.NamesOf(plan.Law.State)[c], amounts[0], plan.Law.IsPushed[c] ? null : amounts[1]))];

    /// <summary>Takes this rank's amounts of a step, which it overwrites.</summary>
    public void Book(Span<double> step, Communicator communicator)
    {
        communicator.Sum(step);
        for (var i = 0; i < Amounts.Length; i++)
        {
            Amounts[i] += step[i];
        }
    }
}
