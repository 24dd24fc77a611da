namespace SpecializedDG.Generators.Mathematics;

/// <summary>Recognises exponents such as γ - 1 = 2/5 behind their rounding.</summary>
internal static class Fraction
{
    public const int LargestDenominator = 7;

    public static (int Numerator, int Denominator)? Near(double value)
    {
        for (var denominator = 1; denominator <= LargestDenominator && Math.Abs(value) <= 64; denominator++)
        {
            var numerator = Math.Round(value * denominator);
            if (Math.Abs((value * denominator) - numerator) <= 1e-14)
            {
                return ((int)numerator, denominator);
            }
        }

        return null;
    }
}
