using System.Collections;
using System.Reflection;
using System.Reflection.Emit;
using System.Runtime.Loader;
using System.Text.Json;
using Retention.Contracts.Streams;
using Retention.Processing;
using ReadContent = System.Func<string, System.Threading.CancellationToken, System.Threading.Tasks.Task<byte[]>>;

namespace Retention.Verification.Replay;

/// <summary>
/// Gives release 1.0.0 the <see cref="ReplayEntryPoint"/> that it lacks, by calling its <c>Calculator</c> and
/// evaluators. Every dynamic value is of one of that release's types. Their names are fixed, since the release is.
/// </summary>
internal sealed class FirstReleaseAdapter : IReleaseComputing
{
    private const string MeasurementType = "Science.Analysis.Measurement";
    private const string ResultType = "Science.Analysis.RunResult";
    private const string MethodType = "Science.Methods.Method";
    private const string SequenceType = "Contracts.Sequences.SequenceResultView";
    private const string FitType = "Contracts.Studies.FitRecord";

    private readonly AssemblyLoadContext context;
    private readonly ReadContent readContent;
    private readonly Func<string, int, byte[]> readMethod;
    private readonly JsonSerializerOptions json;
    private readonly OpenEntry openEntry;
    private readonly IDictionary eventTypes;
    private readonly IDisposable contents;
    private readonly dynamic calculator;
    private dynamic? state;
    private dynamic? last;

    public FirstReleaseAdapter(
        AssemblyLoadContext context,
        ReadContent readContent,
        Func<string, int, byte[]> readMethod
    )
    {
        this.context = context;
        this.readContent = readContent;
        this.readMethod = readMethod;
        json = (JsonSerializerOptions)Call("Contracts.Streams.StoredJson", "get_Options");
        eventTypes = (IDictionary)Call("Contracts.Streams.DomainEvent", "get_Types");
        openEntry = TypeOf("Contracts.Streams.Entry").GetMethod("Open")!.CreateDelegate<OpenEntry>();
        contents = NewContentSource();
        calculator = New("Store.Results.Calculator", contents);
    }

    private delegate object OpenEntry(ReadOnlySpan<byte> envelope);

    public void Add(byte[] envelope)
    {
        // While a fleet is upgraded, a worker of 1.0.0 can follow events that it does not know, and takes no notice of
        // them.
        if (!eventTypes.Contains(JsonElement.Parse(envelope).GetProperty("type").GetString()!))
            return;
        dynamic entry = openEntry(envelope);
        object? before = entry.Version == 1 ? null : state;
        state = Call("Contracts.Streams.StreamKind", "Fold", before, (object)entry, Sha.Of(envelope));
        last = entry.Event;
    }

    public Task<byte[]> ComputeAsync(string stage, CancellationToken cancellationToken) =>
        stage switch
        {
            ReplayEntryPoint.IntegrationStage => IntegrateAsync(cancellationToken),
            ReplayEntryPoint.IndexingStage => IndexAsync(cancellationToken),
            ReplayEntryPoint.SequenceStage => CombineAsync(cancellationToken),
            _ => FitAsync(cancellationToken),
        };

    public void Dispose() => contents.Dispose();

    private static IAsyncEnumerable<(TRun, TMethod, TResult)> Typed<TRun, TMethod, TResult>(
        List<(object Run, object Method, object Result)> runs
    ) => runs.Select(one => ((TRun)one.Run, (TMethod)one.Method, (TResult)one.Result)).ToAsyncEnumerable();

    private async Task<byte[]> IntegrateAsync(CancellationToken cancellationToken)
    {
        var revision = state!.Latest;
        var recorded = await ReadAsync(MeasurementType, (string)revision.Integration.Measurement, cancellationToken);
        object computed = await calculator.MeasureAsync(state, revision.Order.Recipe, cancellationToken);
        return Pair(new { Measurement = recorded }, new { Measurement = computed });
    }

    private async Task<byte[]> IndexAsync(CancellationToken cancellationToken)
    {
        var revision = state!.Latest;
        dynamic? measurement = await ReadAsync(
            MeasurementType,
            (string)revision.Integration.Measurement,
            cancellationToken
        );
        var computed = await calculator.EvaluateAsync(
            state,
            revision.Order.Recipe,
            measurement,
            revision.Outcome.Calibration,
            cancellationToken
        );
        var result = await ReadAsync(ResultType, (string)revision.Outcome.Result, cancellationToken);
        var ladder = await ReadAsync("Science.Indices.Ladder", (string?)revision.Outcome.OwnLadder, cancellationToken);
        return Pair(
            new { result, ladder },
            new { Result = (object)computed.Result, Ladder = (object?)computed.OwnLadder }
        );
    }

    private async Task<byte[]> CombineAsync(CancellationToken cancellationToken)
    {
        var attemptType = TypeOf("Science.Sequences.Attempt`1").MakeGenericType(TypeOf(ResultType));
        var attempts = (IList)Activator.CreateInstance(typeof(List<>).MakeGenericType(attemptType))!;
        object inputs = last!.Inputs;
        foreach (dynamic input in (IEnumerable)inputs)
        {
            var cited = await ReadAsync(ResultType, (string?)input.Result, cancellationToken);
            attempts.Add(Activator.CreateInstance(attemptType, [cited, (string?)input.Error]));
        }
        var result = Call(
            "Science.Sequences.SequenceEvaluator",
            "Combine",
            (object)state!.Rows,
            attempts,
            (object)state.Plan.Method
        );
        var recorded = await ReadAsync(SequenceType, (string)last.Result, cancellationToken);
        return Pair(
            new { Sequence = recorded },
            new { Sequence = New(SequenceType, (int)last.Revision, inputs, result) }
        );
    }

    private async Task<byte[]> FitAsync(CancellationToken cancellationToken)
    {
        var definition = state!.Definition;
        dynamic kind = Call("Science.Studies.StudyKind", "Named", (string)definition.Kind);
        dynamic recorded = (await ReadAsync(FitType, (string)last!.Result, cancellationToken))!;
        var runs = new List<(object, object, object)>();
        foreach (dynamic run in (IEnumerable)recorded.Runs)
        {
            var method = JsonSerializer.Deserialize(
                readMethod((string)run.Id, (int)run.Revision),
                TypeOf(MethodType),
                json
            )!;
            runs.Add(((object)run, method, (await ReadAsync(ResultType, (string)run.Result, cancellationToken))!));
        }
        var typedRuns = typeof(FirstReleaseAdapter)
            .GetMethod(nameof(Typed), BindingFlags.NonPublic | BindingFlags.Static)!
            .MakeGenericMethod(TypeOf("Contracts.Studies.StudyRun"), TypeOf(MethodType), TypeOf(ResultType))
            .Invoke(null, [runs]);
        dynamic gathering = Call(
            "Store.Studies.StudyInputs",
            "GatherAsync",
            contents,
            (object)state,
            (object)kind,
            typedRuns,
            cancellationToken
        );
        var gathered = await gathering;
        object result = Invoke(
            (object)kind,
            TypeOf("Science.Studies.StudyKind"),
            "Fit",
            [(object)gathered.Observations, (object)definition.Options]
        );
        var computed = New(FitType, (object)definition, (object)gathered.Runs, result, (object)gathered.Warnings);
        return Pair(new { Fit = (object)recorded }, new { Fit = computed });
    }

    private static object Invoke(object? target, Type type, string method, object?[] arguments)
    {
        var flags =
            BindingFlags.Public
            | BindingFlags.NonPublic
            | (target is null ? BindingFlags.Static : BindingFlags.Instance);
        var found = Array.Find(type.GetMethods(flags), one =>
            one.Name == method && one.GetParameters().Length == arguments.Length
        ) ?? throw new MissingMethodException(type.FullName, method);
        return found.Invoke(target, BindingFlags.DoNotWrapExceptions, null, arguments, null)!;
    }

    private byte[] Pair(object recorded, object computed) =>
        JsonSerializer.SerializeToUtf8Bytes(new { recorded, computed }, json);

    private async Task<object?> ReadAsync(string type, string? hash, CancellationToken cancellationToken) =>
        hash is null
            ? null
            : JsonSerializer.Deserialize(await readContent(hash, cancellationToken), TypeOf(type), json);

    /// <param name="name">The full name after <c>Retention.</c>, whose first part also names the assembly.</param>
    private Type TypeOf(string name) =>
        context
            .LoadFromAssemblyName(new($"Retention.{name.Split('.')[0]}"))
            .GetType($"Retention.{name}", throwOnError: true)!;

    private object New(string type, params object?[] arguments) => Activator.CreateInstance(TypeOf(type), arguments)!;

    private object Call(string type, string method, params object?[] arguments) =>
        Invoke(null, TypeOf(type), method, arguments);

    // The release reads content through an abstract class of its own, so a subclass can be made only at run time.
    // Its one method is: BytesAsync(hash, cancellation) => Read(hash, cancellation).
    private IDisposable NewContentSource()
    {
        const string name = "HandedContent";
        using var scope = context.EnterContextualReflection();
        var subclass = AssemblyBuilder
            .DefineDynamicAssembly(new(name), AssemblyBuilderAccess.Run)
            .DefineDynamicModule(name)
            .DefineType(name, TypeAttributes.Public | TypeAttributes.Sealed, TypeOf("Store.Content.ContentSource"));
        subclass.DefineDefaultConstructor(MethodAttributes.Public);
        var read = subclass.DefineField("Read", typeof(ReadContent), FieldAttributes.Public);
        var body = subclass
            .DefineMethod(
                "BytesAsync",
                MethodAttributes.Public | MethodAttributes.Virtual | MethodAttributes.HideBySig,
                typeof(Task<byte[]>),
                [typeof(string), typeof(CancellationToken)]
            )
            .GetILGenerator();
        body.Emit(OpCodes.Ldarg_0);
        body.Emit(OpCodes.Ldfld, read);
        body.Emit(OpCodes.Ldarg_1);
        body.Emit(OpCodes.Ldarg_2);
        body.Emit(OpCodes.Callvirt, typeof(ReadContent).GetMethod(nameof(ReadContent.Invoke))!);
        body.Emit(OpCodes.Ret);
        var source = Activator.CreateInstance(subclass.CreateType())!;
        source.GetType().GetField(read.Name)!.SetValue(source, readContent);
        return (IDisposable)source;
    }
}
