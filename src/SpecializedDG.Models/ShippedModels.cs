#nullable enable

using System;
using System.Collections.Generic;
using System.IO;
using System.Linq;

namespace SpecializedDG.Models;

/// <summary>The model files that ship with the product.</summary>
public static class ShippedModels
{
    /// <summary>Their names, in alphabetical order.</summary>
    public static IReadOnlyList<string> Names { get; } =
        [.. typeof(ShippedModels).Assembly.GetManifestResourceNames().Order(StringComparer.Ordinal)];

    /// <summary>The text of a shipped model, or null if there is none of that name.</summary>
    public static string? Text(string name)
    {
        if (!Names.Contains(name))
        {
            return null;
        }

        using var reader = new StreamReader(typeof(ShippedModels).Assembly.GetManifestResourceStream(name)!);
        return reader.ReadToEnd().ReplaceLineEndings("\n");
    }
}
