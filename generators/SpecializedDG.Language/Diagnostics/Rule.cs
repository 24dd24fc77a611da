namespace SpecializedDG.Language.Diagnostics;

/// <summary>One kind of diagnostic. A code never changes its meaning.</summary>
public sealed record Rule(string Code, Severity Severity, string Title)
{
    private static readonly List<Rule> Known = [];

    internal static readonly Rule BadCharacter = Error(1, "Unexpected character");
    internal static readonly Rule BadSyntax = Error(2, "Syntax error");
    internal static readonly Rule UnclosedBracket = Error(3, "Unclosed bracket");
    internal static readonly Rule UnknownStatement = Error(4, "Unknown or misplaced statement");
    internal static readonly Rule TooLarge = Error(5, "Limit exceeded");

    internal static readonly Rule UnknownName = Error(10, "Unknown name");
    internal static readonly Rule UnknownFunction = Error(11, "Unknown function");
    internal static readonly Rule Duplicate = Error(12, "Declared twice");
    internal static readonly Rule ReservedName = Error(13, "Reserved name");
    internal static readonly Rule Circular = Error(14, "Circular definition");
    internal static readonly Rule Missing = Error(15, "Missing declaration");

    internal static readonly Rule WrongKind = Error(20, "Scalars, vectors and tensors do not match");
    internal static readonly Rule WrongArguments = Error(21, "Wrong arguments");
    internal static readonly Rule NotAllowedHere = Error(22, "Value not allowed here");
    internal static readonly Rule NotFinite = Error(23, "Value is not finite");

    internal static readonly Rule NotBalanceLaw = Error(30, "Equation is not a balance law");
    internal static readonly Rule BadStiffTerm = Error(31, "Invalid stiff term");
    internal static readonly Rule WrongCount = Error(32, "Equilibrium does not match the state in size");
    internal static readonly Rule BadAssignment = Error(33, "Invalid or missing assignment");
    internal static readonly Rule BadDrying = Error(34, "Invalid dry clause");
    internal static readonly Rule BadNonnegative = Error(35, "Invalid nonnegative quantity");

    internal static readonly Rule NotSteady = Error(50, "Equilibrium is not steady");
    internal static readonly Rule NotInvertible = Error(51, "Equilibrium variables do not fix the state");
    internal static readonly Rule WrongWaves = Error(52, "Waves are not the eigenvalues");
    internal static readonly Rule UnorderedWaves = Error(53, "Waves are out of order");
    internal static readonly Rule WrongInverse = Error(54, "Inverse does not invert");
    internal static readonly Rule WrongCritical = Error(55, "Critical value is not the sonic point");
    internal static readonly Rule InconsistentFlux = Error(56, "Numerical flux is not consistent");
    internal static readonly Rule WrongRoeAverage = Error(57, "Roe average is not consistent");
    internal static readonly Rule WrongJacobian = Error(58, "Declared Jacobian differs from the derived one");
    internal static readonly Rule NotChecked = Add(59, Severity.Warning, "Physics could not be checked");
    internal static readonly Rule CrossFlowNotSteady = Add(60, Severity.Warning, "Equilibrium is not steady under cross flow");
    internal static readonly Rule WrongBounds = Error(61, "A wave lies outside its bounds");
    internal static readonly Rule NotHyperbolic = Error(62, "Law is not hyperbolic");
    internal static readonly Rule NoRoot = Error(63, "Equation has no root in its interval");
    internal static readonly Rule LeakyWall = Add(64, Severity.Warning, "Wall lets something through");

    public static IReadOnlyList<Rule> All => Known;

    internal LawDiagnostic At(SourceSpan span, string message) => new(Code, Severity, message, span.Line, span.Column, span.Length);

    internal LanguageException Fault(SourceSpan span, string message) => new(At(span, message));

    private static Rule Error(int number, string title) => Add(number, Severity.Error, title);

    private static Rule Add(int number, Severity severity, string title)
    {
        Known.Add(new(FormattableString.Invariant($"SDG{number:000}"), severity, title));
        return Known[^1];
    }
}
