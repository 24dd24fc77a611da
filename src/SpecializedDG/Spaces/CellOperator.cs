using SpecializedDG.Staging;

namespace SpecializedDG.Spaces;

/// <summary>What a space does within the cells of one pack. Each thread has its own.</summary>
internal abstract class CellOperator
{
    /// <summary>The vectors that a slot must keep for this space.</summary>
    public abstract int Kept { get; }

    /// <summary>The state at the held points of the pack that was begun last.</summary>
    public Vectors HeldState { get; protected set; }

    public Vectors HeldFields { get; protected set; }

    /// <summary>Works out the traces and what <see cref="Finish"/> needs; or, if an axis is given, at least the traces along it.</summary>
    public abstract void Begin(int pack, int lanes, Slot slot, int onlyAxis);

    /// <summary>Completes the rate, now that the fluxes through all faces are known, and takes the stage.</summary>
    public abstract void Finish(int pack, int lanes, Slot slot);

    /// <summary>Of the lanes of the pack just finished that lie beside a jump along an axis, those that it troubles.</summary>
    public virtual int Confirm(int pack, int axis, int lanes) => lanes;

    /// <summary>Flags the cells of a pack whose polynomial is not admissible at a held point.</summary>
    public abstract Outcome Examine(Vectors state, int pack);
}
