using SpecializedDG.Cases.Input.Recovery;

namespace SpecializedDG.Cases.Input.Sections;

/// <summary>The key <c>steady</c>.</summary>
internal static class SteadySection
{
    private const string Initial = "initial";

    public static PointFunction? Read(
        Node? node, Scheme scheme, PointFunction initial, StateRecovery recovery, Survey survey, int components)
    {
        if (node is null)
        {
            return null;
        }

        if (scheme.Space == Space.Modal)
        {
            throw node.Fault("the modal space cannot hold a given steady state. Set scheme.space to collocated, or leave this out.");
        }

        if (node.IsObject)
        {
            return survey.OnFaces(survey.AtStart(recovery.Read(node), components), components);
        }

        if (!node.Text.Trim().Equals(Initial, StringComparison.OrdinalIgnoreCase))
        {
            throw node.Fault("this must be the word \"initial\", or an object with variables like those of initial.");
        }

        try
        {
            return survey.OnFaces(initial, components);
        }
        catch (InputException fault)
        {
            throw node.Fault($"the initial data must then hold on the faces of the cells too.\n{fault.Message}");
        }
    }

    public static JsonNode? ToJson(Node? node) => node is { IsObject: false } ? Initial : node?.ToJson();
}
