namespace SpecializedDG.Spaces;

/// <summary>
/// The traces of collocated polynomials: about the problem's steady state, or about the block's where the fields vary, or plain.
/// It leaves that steady state, and which lines follow it, in the <see cref="CellCall"/> of its operator.
/// </summary>
internal sealed class LineTraces
{
    private readonly KernelSet kernels;
    private readonly MeshData data;
    private readonly StrongBox<CellCall> call;
    private readonly Vectors follows, noneFollow;

    // A bit for each axis along which the block gives steady states.
    private readonly int balancedAxes;

    public LineTraces(Plan plan, MeshData data, Arena arena, StrongBox<CellCall> call)
    {
        var (lines, width) = (plan.Basis.FacePoints, plan.Components);
        (kernels, this.data, this.call) = (plan.Kernels, data, call);
        balancedAxes = data.Steady is null ? Enumerable.Range(0, 3).Sum(axis => kernels.Balance[axis].Exists ? 1 << axis : 0) : 0;
        (call.Value.Steady, call.Value.Middles) = (arena.Vectors(plan.Basis.FieldSlots * width), arena.Vectors(lines * 2 * width));
        (call.Value.Found, call.Value.Pending) = (arena.Vectors(lines), arena.Vectors(lines));
        (follows, noneFollow) = (arena.Vectors(lines * width), arena.Vectors(lines * width));
    }

    public bool UsesBlock => balancedAxes != 0;

    /// <summary>Returns whether the lines got steady states from the block, whose rate must then be subtracted.</summary>
    /// <param name="pack">The pack that the call points to.</param>
    /// <param name="axis">The direction of the lines.</param>
    /// <param name="lanes">The lanes that may use a steady state.</param>
    /// <param name="needed">Whether any lane needs the traces, and not just the steady state.</param>
    /// <param name="cautious">See <see cref="Staging.Stage.Cautious"/>.</param>
    [MethodImpl(Inline)]
    public bool Find(int pack, int axis, int lanes, bool needed, bool cautious)
    {
        ref var cell = ref call.Value;
        cell.Follows = follows;
        if (lanes != 0 && (balancedAxes & (1 << axis)) != 0 && IsShaped(pack, axis, lanes))
        {
            cell.Active = Mask.Of(lanes);
            kernels.Middles[axis].Run(cell);
            if ((kernels.Steady[axis].Run(cell).Hard & lanes) != 0 && (kernels.CarefulSteady[axis].Run(cell).Hard & lanes) != 0)
            {
                cell.Initial = data.Initial.Pack(pack);
                kernels.SonicSteady[axis].Run(cell);
            }

            kernels.Balance[axis].Run(cell);
            return true;
        }

        if (data.Steady is { } given)
        {
            cell.Steady = given.State.Pack(pack);
            kernels.GivenBalance[axis].Run(cell);
        }
        else
        {
            cell.Follows = noneFollow;
            if (needed)
            {
                (kernels.VariableTraces[axis].Exists && !cautious ? kernels.VariableTraces : kernels.Traces)[axis].Run(cell);
            }
        }

        return false;
    }

    [MethodImpl(Inline)]
    private bool IsShaped(int pack, int axis, int lanes) =>
        (data.Sloped[pack] & (1 << axis)) != 0
            || (axis == 0 && kernels.Radial.Exists && (kernels.Radial.Run(call.Value).Hard & lanes) != 0);
}
