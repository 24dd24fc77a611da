using System.Runtime.CompilerServices;
using SpecializedDG.Kernels;
using SpecializedDG.Storage;

namespace SpecializedDG.Spaces;

/// <summary>
/// The traces of collocated polynomials: about the problem's steady state, or about the block's where the fields vary, or plain.
/// It leaves that steady state, and which lines follow it, in the block of <see cref="CellArguments"/> of its operator.
/// </summary>
internal sealed unsafe class LineTraces
{
    private readonly Discretisation d;
    private readonly Arena arena;
    private readonly AxisKernels plain, ofVariables, middles, quick, careful, sonic, ofBlock, ofGiven;
    private readonly GivenSteady? given;
    private readonly double** arguments;
    private readonly double* follows, noneFollow;

    // A bit for each axis along which the block gives steady states.
    private readonly int balancedAxes;

    public LineTraces(Discretisation d, double** arguments)
    {
        var (table, lines) = (d.Kernels, d.Basis.FacePoints);
        (this.d, given, arena) = (d, d.Steady, new Arena(d.Lanes));
        (plain, ofVariables, ofBlock, ofGiven) = (table.ByAxis("Traces"), table.ByAxis("VariableTraces"), table.ByAxis("Balance"), table.ByAxis("GivenBalance"));
        (middles, quick, careful, sonic) = (table.ByAxis("Middles"), table.ByAxis("Steady"), table.ByAxis("CarefulSteady"), table.ByAxis("SonicSteady"));
        balancedAxes = given is null ? Enumerable.Range(0, d.Dimension).Sum(axis => ofBlock[axis].Exists ? 1 << axis : 0) : 0;
        this.arguments = arguments;
        arguments[CellArguments.Steady] = arena.Vectors(d.Basis.FieldSlots * d.Components);
        arguments[CellArguments.Middles] = arena.Vectors(lines * 2 * d.Components);
        arguments[CellArguments.Found] = arena.Vectors(lines);
        arguments[CellArguments.Pending] = arena.Vectors(lines);
        follows = arena.Vectors(lines * d.Components);
        noneFollow = arena.Vectors(lines * d.Components);
    }

    public bool UsesBlock => balancedAxes != 0;

    /// <summary>Whether a pack's lines get steady states from the block, whose rate must then be subtracted.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public bool IsBalanced(int pack, int axis) => (d.Sloped[pack] & balancedAxes & (1 << axis)) != 0;

    /// <param name="pack">The pack that the arguments point to.</param>
    /// <param name="axis">The direction of the lines.</param>
    /// <param name="lanes">The lanes that may use a steady state.</param>
    /// <param name="needed">Whether any lane needs the traces, and not just the steady state.</param>
    /// <param name="cautious">See <see cref="Sweeping.Stage.Cautious"/>.</param>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Find(int pack, int axis, int lanes, bool needed, bool cautious)
    {
        arguments[CellArguments.Follows] = follows;
        if (lanes != 0 && IsBalanced(pack, axis))
        {
            middles[axis].Run(arguments);
            if ((quick[axis].Run(arguments).Hard & lanes) != 0 && (careful[axis].Run(arguments).Hard & lanes) != 0)
            {
                arguments[CellArguments.Initial] = d.Initial.Pack(pack);
                sonic[axis].Run(arguments);
            }

            ofBlock[axis].Run(arguments);
        }
        else if (given is not null)
        {
            arguments[CellArguments.Steady] = given.State.Pack(pack);
            ofGiven[axis].Run(arguments);
        }
        else
        {
            arguments[CellArguments.Follows] = noneFollow;
            if (needed)
            {
                (ofVariables[axis].Exists && !cautious ? ofVariables[axis] : plain[axis]).Run(arguments);
            }
        }
    }
}
