using System.Runtime.CompilerServices;
using MassTransit;
using MassTransit.Mediator;
using Npgsql;
using Retention.Contracts.Audit;
using Retention.Contracts.Streams;
using Retention.Hosting.Workers;

namespace Retention.Gateway.Operations.Audit;

/// <summary>The Audit service gave no answer, or could not do as asked.</summary>
internal sealed class AuditUnavailableException(string message) : Exception(message);

/// <summary>Sends requests to the Audit service, in this process or through the broker.</summary>
internal sealed class AuditClient(IServiceProvider services)
{
    private static readonly RequestTimeout Timeout = RequestTimeout.After(s: 60);

    /// <summary>Turns an <see cref="AuditUnavailableException"/> in the work into a refusal.</summary>
    public static async Task<OperationResult<T>> RefuseIfUnavailableAsync<T>(Func<Task<OperationResult<T>>> work)
        where T : class
    {
        try
        {
            return await work();
        }
        catch (AuditUnavailableException unavailable)
        {
            return Refusal.Conflict(unavailable.Message);
        }
    }

    public async Task<TAnswer> AskAsync<TRequest, TAnswer>(TRequest request, CancellationToken cancellationToken)
        where TRequest : class
        where TAnswer : class
    {
        var clients = services.GetService<IMediator>() ?? services.GetRequiredService<IClientFactory>();
        try
        {
            return (
                await clients.CreateRequestClient<TRequest>(Timeout).GetResponse<TAnswer>(request, cancellationToken)
            ).Message;
        }
        catch (RequestException fault) when (IsDatabaseAway(fault))
        {
            throw new TimeoutException("The Audit service cannot reach the database.", fault);
        }
        catch (RequestException silence)
        {
            throw new AuditUnavailableException(
                silence is RequestTimeoutException
                    ? "The Audit service, which holds the checkpoints, does not answer. "
                        + "Is 'retention serve --role audit' running?"
                    : "The Audit service faulted. Its log has the cause."
            );
        }
    }

    public Task<ChainState> TakeCheckpointAsync(CancellationToken cancellationToken) =>
        AskAsync<TakeCheckpoint, ChainState>(new(), cancellationToken);

    public async IAsyncEnumerable<string> ReadAsync(
        long first,
        long last,
        [EnumeratorCancellation] CancellationToken cancellationToken
    )
    {
        while (first <= last)
        {
            var page = await AskAsync<ReadCheckpoints, CheckpointLines>(new(first, last), cancellationToken);
            foreach (var line in page.Lines)
                yield return line;
            first += page.Lines.Count;
        }
    }

    // Through a broker, only the name of the service's exception arrives.
    private static bool IsDatabaseAway(RequestException fault) =>
        fault switch
        {
            RequestTimeoutException => false,
            RequestFaultException { Fault: { } sent } => sent.Exceptions.Any(cause =>
                cause.ExceptionType == typeof(NpgsqlException).FullName
            ),
            _ => Faults.IsTransient(fault.InnerException),
        };
}
