namespace SpecializedDG.Language.Algebra;

/// <summary>The operations of the expression graph. Other functions are written in terms of these.</summary>
public enum Op
{
    Constant, Symbol,
    Add, Subtract, Multiply, Divide, Negate, Power,
    Sqrt, Abs, Min, Max, Floor,
    Exp, Log, Sin, Cos, Tan, Asin, Acos, Atan, Atan2, Sinh, Cosh, Tanh,

    // Truth values. They evaluate to 1 or 0, and only logic and Select may consume them.
    True, False, Less, LessOrEqual, Equal, And, Or, Not,

    /// <summary>Operands: the test, the value where it holds, the value elsewhere.</summary>
    Select,

    /// <summary>What an equation is solved for. Operands: the ends of its interval. It has a meaning only under a Root.</summary>
    Unknown,

    /// <summary>Operands: a residual, and the Unknown at which it vanishes. See <see cref="RootEquation"/>.</summary>
    Root,

    // For generated code alone: a list of arguments, and the call of a numbered method with it.
    Pair, Call,
}
