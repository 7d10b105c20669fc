using Retention.Processing;

namespace Retention.Verification.Replay;

/// <summary>One release's computing, as <see cref="ReplayEntryPoint"/> describes it.</summary>
internal interface IReleaseComputing : IDisposable
{
    void Add(byte[] envelope);

    Task<byte[]> ComputeAsync(string stage, CancellationToken cancellationToken);
}

/// <summary>Calls the <see cref="ReplayEntryPoint"/> of this release, or the class of that name in another.</summary>
internal sealed class EntryPointComputing(object entryPoint) : IReleaseComputing
{
    private readonly Action<byte[]> add = Bind<Action<byte[]>>(entryPoint, nameof(ReplayEntryPoint.Add));
    private readonly Func<string, CancellationToken, Task<byte[]>> compute = Bind<
        Func<string, CancellationToken, Task<byte[]>>
    >(entryPoint, nameof(ReplayEntryPoint.ComputeAsync));

    public void Add(byte[] envelope) => add(envelope);

    public Task<byte[]> ComputeAsync(string stage, CancellationToken cancellationToken) =>
        compute(stage, cancellationToken);

    public void Dispose() => ((IDisposable)entryPoint).Dispose();

    private static T Bind<T>(object target, string method)
        where T : Delegate => (T)Delegate.CreateDelegate(typeof(T), target, method);
}
