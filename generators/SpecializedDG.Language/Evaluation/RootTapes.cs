namespace SpecializedDG.Language.Evaluation;

/// <summary>The <see cref="BracketedNewton"/> search of one equation, as tapes. Threads may share it.</summary>
internal sealed class RootTapes
{
    private readonly Tape start, step;
    private readonly int inputs, held;

    public RootTapes(RootEquation equation)
    {
        var graph = new Graph();
        Expr[] given = [.. equation.Inputs.Select(input => graph.Symbol(input.Name))], first = BracketedNewton.Start(equation, given);
        Expr[] now = [.. first.Select(value => graph.Symbol(value.Name))];
        var (next, unfinished) = BracketedNewton.Step(equation, given, now);
        (start, step) = (new(given, first), new([.. given, .. now], [.. next, unfinished, BracketedNewton.Result(next)]));
        (inputs, held) = (given.Length, now.Length);
    }

    public double Solve(double[] values)
    {
        double[] root = [0];
        CreateRunner(1)([.. values.Select(value => new[] { value })], root, 1);
        return root[0];
    }

    /// <summary>For one thread: it takes a column for each input, a column for the roots, and the number of points.</summary>
    public Action<double[][], double[], int> CreateRunner(int capacity)
    {
        var (starter, stepper) = (start.CreateRunner(capacity), step.CreateRunner(capacity));
        return (columns, roots, count) =>
        {
            for (var i = 0; i < inputs; i++)
            {
                Array.Copy(columns[i], starter.Input(i), count);
                Array.Copy(columns[i], stepper.Input(i), count);
            }

            starter.Run(count);
            for (var taken = 0; taken == 0 || (taken < BracketedNewton.MostSteps && IsGoing(stepper.Output(held), count)); taken++)
            {
                for (var i = 0; i < held; i++)
                {
                    Array.Copy((taken == 0 ? starter : stepper).Output(i), stepper.Input(inputs + i), count);
                }

                stepper.Run(count);
            }

            Array.Copy(stepper.Output(held + 1), roots, count);
        };
    }

    private static bool IsGoing(double[] unfinished, int count) => Array.IndexOf(unfinished, 1.0, 0, count) >= 0;
}
