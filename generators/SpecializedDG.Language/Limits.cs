namespace SpecializedDG.Language;

/// <summary>How large a model or a formula may be. These bound the time and the stack that reading one takes.</summary>
public static class Limits
{
    public const int Characters = 100_000;

    public const int NameLength = 100;

    /// <summary>Brackets, signs and powers inside each other.</summary>
    public const int Nesting = 100;

    /// <summary>Components of the state, in the highest dimension of the model.</summary>
    public const int StateComponents = 32;

    public const int Fields = 16;

    public const int Waves = 32;

    /// <summary>Equilibrium and flux blocks together.</summary>
    public const int Blocks = 32;

    /// <summary>Distinct scalar operations of a model, once expanded for one dimension.</summary>
    public const int Operations = 20_000;

    /// <summary>The same for a formula of a case, which is evaluated and not compiled.</summary>
    public const int FormulaOperations = 200_000;

    /// <summary>Later faults mostly follow from these.</summary>
    public const int Diagnostics = 25;
}
