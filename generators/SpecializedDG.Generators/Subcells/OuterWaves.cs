namespace SpecializedDG.Generators.Subcells;

/// <summary>
/// Splits a small change of the <see cref="SlopeVariables"/> into the slowest wave, the fastest, and the rest, so that a limiter
/// can take each by itself. A wave's eigenvectors are a row and a column of its projector, Π (A − λ_i) / (λ − λ_i) over the others.
/// </summary>
internal sealed class OuterWaves
{
    /// <summary>
    /// A wave stays with the rest if its speed is within this share of the greatest from the next one's. Beyond Mach 10 the parts
    /// of a change are far larger than the change, and limiting them apart makes noise.
    /// </summary>
    private const double Distinct = 0.1;

    private const double LeastPivot = 1e-8; // A row and a column whose common entry is smaller have lost half their digits.

    private readonly Physics physics;
    private readonly Wave[] waves = [];

    /// <summary>A law that can dry keeps its changes whole, since its waves meet at the shore. So does one with bounds for waves.</summary>
    public OuterWaves(Physics physics, SlopeVariables variables, int axis)
    {
        this.physics = physics;
        var (speeds, graph) = (variables.InVariables(physics.Law.Waves[axis]), physics.Graph);
        if (speeds.Length < 2 || physics.Law.Drying is not null || physics.Law.WavesAreBounds)
        {
            return;
        }

        var (matrix, last) = (variables.Jacobian(axis), speeds.Length - 1);
        Expr[] Project(Expr[][] operation, int wave, int pivot) => (wave == 0 ? speeds.Skip(1) : speeds.Take(last).Reverse()).Aggregate(
            physics.Symbols.State.Select((_, c) => graph.Constant(c == pivot ? 1 : 0)).ToArray(),
            (part, other) => variables.Shorten(Projectors.Filter(operation, part, speeds[wave], other)));

        // Sound always moves the flow along its way.
        var pivot = Array.IndexOf(physics.VectorAxes, axis) is >= 0 and var normal ? normal : physics.Components / 2;
        waves = [.. new[] { 0, last }.Select(wave =>
        {
            var (row, column) = (Project(matrix.Transpose(), wave, pivot), Project(matrix, wave, pivot));
            var gap = variables.Shorten([wave == 0 ? speeds[1] - speeds[0] : speeds[last] - speeds[last - 1]])[0];
            var stands = (gap > Distinct * Max(-speeds[0], speeds[last])) & (Abs(row[pivot]) > LeastPivot);
            return new Wave(stands, row, variables.Shorten(column.Select(entry => entry / row[pivot])));
        })];
    }

    /// <summary>The slope at a point (in the variables), given the changes below and above it and a limiter for two numbers.</summary>
    public Expr[] Limit(Point point, Expr[] below, Expr[] above, Func<Expr, Expr, Expr> limit)
    {
        var graph = physics.Graph;
        Wave[] here = [.. waves.Select(wave => At(wave, point))];
        Expr[] Amplitudes(Expr[] change) => here.Select(wave => If(wave.Stands, Dot(wave.Row, change), 0)).Labelled("amplitude");

        // The two waves are added first, so that a mirror image rounds alike.
        Expr Sum(Expr[] amplitudes, int c) => graph.Sum(here.Zip(amplitudes, (wave, amplitude) => wave.Column[c] * amplitude));
        Expr Rest(Expr[] change, Expr[] amplitudes, int c) => (change[c] - Sum(amplitudes, c)).Labelled("rest");
        Expr[] lower = Amplitudes(below), upper = Amplitudes(above), limited = [.. lower.Zip(upper, limit)];
        return [.. below.Select((_, c) => Sum(limited, c) + limit(Rest(below, lower, c), Rest(above, upper, c)))];
    }

    private Wave At(Wave wave, Point point)
    {
        var (stands, row) = (physics.At(wave.Stands, point).Labelled("distinct"), physics.At(wave.Row, point).Labelled("leftVector"));
        var column = physics.At(wave.Column, point).Select(entry => entry.IsConstant ? entry : If(stands, entry, 0));
        return new(stands, row, column.Labelled("rightVector"));
    }

    private sealed record Wave(Expr Stands, Expr[] Row, Expr[] Column);
}
