using SpecializedDG.Kernels;
using SpecializedDG.Storage;

namespace SpecializedDG.Spaces;

/// <summary>
/// Newton's method for the cell inversion, one cell at a time. Near a sonic point ∂U/∂V varies so much within a cell
/// that only the full matrix Π[(∂U/∂V) φ] gives a useful correction.
/// </summary>
internal sealed unsafe class CellNewton
{
    private readonly Discretisation d;
    private readonly Arena arena;
    private readonly Kernel sensitivity;
    private readonly Weights evaluation, projection;
    private readonly double* jacobians;
    private readonly double[] local, system;
    private readonly int perPoint;

    public CellNewton(Discretisation d)
    {
        (this.d, arena, sensitivity, perPoint) = (d, new Arena(d.Lanes), d.Kernels["Sensitivity"], d.Components * (1 + d.Record));
        (evaluation, projection) = (d.Basis.Evaluation(d.Basis.References()), d.Basis.Projection());
        jacobians = arena.Vectors(d.Basis.HeldPoints * perPoint);
        (local, system) = (new double[2 * d.Components * d.Components], new double[d.Evolving * (d.Evolving + 1)]);
    }

    /// <summary>Writes, in the given lanes, the change of the variables' modes that removes the residual of the moments.</summary>
    public void Correct(double* state, double* fields, double* residual, double* correction, int lanes)
    {
        var size = d.Evolving;
        sensitivity.Run(d.Basis.HeldPoints, state, fields, jacobians);
        foreach (var lane in new LaneSet(lanes))
        {
            Array.Clear(system);
            for (var point = 0; point < d.Basis.HeldPoints; point++)
            {
                AddPoint(point, d.Lane(jacobians, lane).From((point * perPoint) + d.Components));
            }

            for (var row = 0; row < size; row++)
            {
                system[(row * (size + 1)) + size] = d.Lane(residual, lane)[row];
            }

            Dense.Reduce(system, size, size + 1);
            for (var row = 0; row < size; row++)
            {
                d.Lane(correction, lane)[row] = system[(row * (size + 1)) + size];
            }
        }
    }

    private void AddPoint(int point, Lane jacobian)
    {
        var (width, size) = (d.Components, d.Evolving);
        for (var i = 0; i < width * width; i++)
        {
            var (row, column) = Math.DivRem(i, width);
            (local[(2 * row * width) + column], local[(2 * row * width) + width + column]) = (jacobian[i], row == column ? 1 : 0);
        }

        Dense.Reduce(local, width, 2 * width);
        for (var row = 0; row < size; row++)
        {
            var inverse = local.AsSpan((2 * (row % width) * width) + width, width);
            for (var mode = 0; mode < d.Basis.Coefficients; mode++)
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
