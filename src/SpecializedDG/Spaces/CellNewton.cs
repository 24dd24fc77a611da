namespace SpecializedDG.Spaces;

/// <summary>
/// Newton's method for the cell inversion, one cell at a time. Near a sonic point ∂U/∂V varies so much within a cell
/// that only the full matrix Π[(∂U/∂V) φ] gives a useful correction.
/// </summary>
internal sealed class CellNewton(Plan plan, Arena arena)
{
    private readonly Weights evaluation = plan.Basis.Evaluation(plan.Basis.References()), projection = plan.Basis.Projection();
    private readonly Vectors jacobians = arena.Vectors(plan.Basis.HeldPoints * plan.SensitivityLength);
    private readonly double[] local = new double[2 * plan.Components * plan.Components];
    private readonly double[] system = new double[plan.Evolving * (plan.Evolving + 1)];

    /// <summary>Writes, in the given lanes, the change of the variables' modes that removes the residual of the moments.</summary>
    public void Correct(Vectors state, Vectors fields, Vectors residual, Vectors correction, int lanes)
    {
        var size = plan.Evolving;
        plan.Kernels.Sensitivity.Run(plan.Basis.HeldPoints, new(state.As<State>(), fields.As<Fields>(), jacobians.As<Results>()));
        foreach (var lane in new LaneSet(lanes))
        {
            Array.Clear(system);
            for (var point = 0; point < plan.Basis.HeldPoints; point++)
            {
                AddPoint(point, jacobians.Lane(lane).From((point * plan.SensitivityLength) + plan.Components));
            }

            for (var row = 0; row < size; row++)
            {
                system[(row * (size + 1)) + size] = residual.Lane(lane)[row];
            }

            Dense.Reduce(system, size, size + 1);
            for (var row = 0; row < size; row++)
            {
                correction.Lane(lane)[row] = system[(row * (size + 1)) + size];
            }
        }
    }

    private void AddPoint(int point, Lane jacobian)
    {
        var (width, size) = (plan.Components, plan.Evolving);
        for (var i = 0; i < width * width; i++)
        {
            var (row, column) = Math.DivRem(i, width);
            (local[(2 * row * width) + column], local[(2 * row * width) + width + column]) = (jacobian[i], row == column ? 1 : 0);
        }

        Dense.Reduce(local, width, 2 * width);
        for (var row = 0; row < size; row++)
        {
            var inverse = local.AsSpan((2 * (row % width) * width) + width, width);
            for (var mode = 0; mode < plan.Basis.Coefficients; mode++)
            {
                var weight = projection[row / width, point] * evaluation[point, mode];
                for (var c = 0; c < width; c++)
                {
                    system[(row * (size + 1)) + (mode * width) + c] += weight * inverse[c];
                }
            }
        }
    }
}
