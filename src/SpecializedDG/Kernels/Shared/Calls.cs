using static SpecializedDG.Kernels.Role;

namespace SpecializedDG.Kernels;

// The signatures of kernels. The solver fills one to call a kernel, and the generator hands one to the kernel's writer.

// An item is a point.
internal readonly record struct MapCall(In<State> State, In<Fields> Fields, Out<Results> Results);

internal readonly record struct InspectCall(In<State> State, In<Fields> Fields);

internal readonly record struct SurveyCall(In<State> State, In<Fields> Fields, In<Active> Active, Out<Greatest> Speeds);

internal readonly record struct SettleCall(Out<State> State, In<Start> Before, In<Numbers> Uniforms, In<Active> Active);

internal readonly record struct DragCall(In<State> State, In<Fields> Fields, In<Values> Slopes, Out<Results> Share);

internal readonly record struct SourceCall(
    In<State> State, In<Fields> Fields, In<Slopes> Slopes, In<Positions> Positions, In<Numbers> Uniforms, In<Active> Active,
    Out<Greatest> SourceRate, Out<Rate> Rate, In<Start> Start, In<Steady> SteadyRate, In<Values> Maps);

internal readonly record struct InvertCall(In<State> Nearby, In<Fields> Fields, In<Variables> Variables, Out<Results> Results);

internal readonly record struct SeedCall(In<State> State, In<Fields> Fields, Out<Unknowns> Unknowns);

internal readonly record struct GuessCall(In<State> State, In<Fields> Fields, Out<Unknowns> Unknowns, Out<Variables> Variables);

internal readonly record struct QuickInvertCall(
    In<Variables> Variables, In<Fields> Fields, Out<Unknowns> Unknowns, Out<State> State, In<Active> Active);

internal readonly record struct PullCall(
    In<State> State, In<Fields> Fields, In<Unknowns> Unknowns, In<Changes> Changes, Out<Variables> Results);

internal readonly record struct IntegrandsCall(
    In<State> State, In<Fields> Fields, In<Slopes> Slopes, In<Numbers> Uniforms, Out<Terms> Integrands);

internal readonly record struct SubtractVolumeCall(
    In<State> Steady, In<Fields> Fields, In<Slopes> Slopes, In<Numbers> Uniforms, In<Active> Active, Out<Terms> Integrands);

internal readonly record struct SubtractFaceCall(In<State> Steady, In<Fields> Fields, In<Active> Active, Out<Flux> Flux);

// An item is a point of a face.
internal readonly record struct ShiftCall(In<Lower> LowerPack, In<Upper> UpperPack, Out<Results> Results);

internal readonly record struct FluxCall(
    In<Left> Left, In<Right> Right, Out<Flux> Flux, Out<Changes> Path, In<Numbers> Uniforms, In<Active> Active, Out<Greatest> Speed);

internal readonly record struct StandingCall(In<Left> Left, In<Right> Right, Out<Flux> Flux, In<Active> Active);

internal readonly record struct JumpsCall(In<Left> Left, In<Right> Right, In<Flux> Flux, In<Numbers> Uniforms);

internal readonly record struct StarCall(
    In<Left> Left, In<Right> Right, Out<LeftStar> LeftStar, Out<RightStar> RightStar, Out<ForLeft> LeftExtra, Out<ForRight> RightExtra,
    In<Active> Active, Out<Greatest> Speed);

internal readonly record struct HydrostaticCall(
    In<Left> Left, In<Right> Right, Out<ForLeft> ForLeft, Out<ForRight> ForRight, In<Numbers> Uniforms, In<Active> Active,
    Out<Greatest> Speed);

internal readonly record struct WallCall(Out<Left> Traces, In<Active> Active, In<Upper> IsUpper);

internal readonly record struct OutletCall(
    Out<State> Trace, In<Fields> Fields, In<Steady> Steady, In<Active> Active, In<Smooth> IsSmooth, In<Upper> IsUpper);

// An item is one vector.
internal readonly record struct AccumulateCall(In<Terms> Terms, Out<Results> Sums, In<Active> Active);

internal readonly record struct SubtractCall(In<Values> Values, In<Terms> Terms, Out<Results> Differences);

internal readonly record struct CombineCall(
    In<Rate> Rate, In<State> State, In<Start> Start, Out<Results> Target, In<Numbers> Uniforms, In<Active> Active);

// These take a whole modal cell, and no count.
internal readonly record struct ExpandCall(In<Coefficients> Modes, Out<Values> Values);

internal readonly record struct ProjectCall(In<Values> Values, Out<Coefficients> Modes);

internal readonly record struct IntegrateCall(In<Terms> Integrands, Out<Rate> Rate, In<Numbers> Uniforms);

internal readonly record struct LiftCall(Out<Rate> Rate, In<Numbers> Uniforms, In<Lower> LowerFlux, In<Upper> UpperFlux);
