using SpecializedDG.Staging;

namespace SpecializedDG.Spaces;

/// <summary>Tells which cells are in subcells: those that the last stage marked, and those that are dry or nearly so.</summary>
internal sealed class ModeFinder(Plan plan, UniformBlock uniforms)
{
    private CellCall call = new() { Uniforms = uniforms.All };

    [MethodImpl(Inline)]
    public PackModes Find(Vectors state, Vectors fields, int lanes)
    {
        var (shore, modes) = (plan.Dries ? Shore(state, fields, lanes) : 0, state + plan.Evolving);
        var marked = plan.Adapts ? modes.LanesFrom(CellMode.Subcells) & lanes : 0;
        return marked == 0
            ? new(shore, shore)
            : new(shore | marked, shore | (marked & modes.LanesFrom(CellMode.Sturdy)),
                marked & modes.LanesFrom(CellMode.FirstOrder), marked);
    }

    [MethodImpl(Hot)]
    private int Shore(Vectors state, Vectors fields, int lanes)
    {
        (call.State, call.Fields) = (state, fields);
        var (screen, shore) = (plan.Kernels.Screen, 0);
        var mayBeOne = !screen.Exists || (screen.Run(call).Hard & lanes) != 0;
        for (var axis = 0; axis < plan.Dimension && mayBeOne; axis++)
        {
            shore |= plan.Kernels.Classify[axis].Run(call).Hard;
        }

        return shore & lanes;
    }
}
