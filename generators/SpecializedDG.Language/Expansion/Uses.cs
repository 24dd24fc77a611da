namespace SpecializedDG.Language.Expansion;

/// <summary>The kinds of symbol that a value depends on.</summary>
[Flags]
internal enum Uses
{
    None = 0,
    State = 1,
    Field = 2,
    Position = 4,
    Time = 8,
    FieldGradient = 16,
    Normal = 32,

    /// <summary>The factor that marks a stiff term.</summary>
    Stiff = 64,

    /// <summary>A derivative in time, or in space of a formula in the state.</summary>
    Derivative = 128,

    /// <summary>A symbol of one block: a side's state, an equilibrium variable, a variation.</summary>
    Local = 256,

    /// <summary>An infinite or undefined constant, or a division by 0.</summary>
    NonFinite = 512,

    Point = State | Field,
}
