namespace SpecializedDG.Generators.Mathematics;

/// <summary>Recognises exponents such as γ - 1 = 2/5 behind their rounding.</summary>
internal static class Fraction
{
    public const int LargestDenominator = 7; // That of γ = 9/7. Higher roots are no cheaper than exp and log.
    private const int LargestValue = 64; // Nor are longer products.
    private const double Rounding = 1e-14; // What a few operations on parameters leave.

    public static (int Numerator, int Denominator)? Near(double value)
    {
        for (var denominator = 1; denominator <= LargestDenominator && Math.Abs(value) <= LargestValue; denominator++)
        {
            var numerator = Math.Round(value * denominator);
            if (Math.Abs((value * denominator) - numerator) <= Rounding)
            {
                return ((int)numerator, denominator);
            }
        }

        return null;
    }
}
