using Microsoft.AspNetCore.Builder;
using Microsoft.Extensions.DependencyInjection;
using Retention.Contracts.Runs;
using Retention.Contracts.Streams;
using Retention.Contracts.Studies;
using Retention.Hosting;
using Retention.Processing.Runs;
using Retention.Science;
using Retention.Science.Analysis;
using Retention.Science.Methods;
using Retention.Store.Events;
using Retention.Thermodynamics;

namespace Retention.Benchmarks.Studies;

/// <summary>
/// The Thermodynamics service on a private PostgreSQL. Runs are committed finished, so that no other service's work is
/// timed.
/// </summary>
internal sealed class StudyBench() : Service("benchmark"), IAsyncDisposable
{
    private const string Actor = "service/benchmark";
    private const int Compounds = 14;

    private readonly string folder = Directory.CreateTempSubdirectory("retention-benchmark-").FullName;
    private readonly CancellationTokenSource stop = new();
    private readonly TaskCompletionSource<EventStore> started = new(TaskCreationOptions.RunContinuationsAsynchronously);
    private readonly Random noise = new(1);
    private Task host = Task.CompletedTask;

    public override bool HostsGrains => true;

    private EventStore EventStore => started.Task.Result;

    public async Task StartAsync()
    {
        var settings = new PlatformSettings { DataFolder = Path.Combine(folder, "data"), Urls = "http://127.0.0.1:0" };
        host = PlatformHost.RunAsync(
            settings,
            [new ThermodynamicsService(), this],
            _ => Task.CompletedTask,
            stop.Token
        );
        await await Task.WhenAny(host, started.Task);
    }

    public override Task StartedAsync(WebApplication app, CancellationToken cancellationToken)
    {
        started.SetResult(app.Services.GetRequiredService<EventStore>());
        return Task.CompletedTask;
    }

    /// <summary>Starts a van't Hoff study of an instrument's runs, and gives its id.</summary>
    public async Task<string> CreateStudyAsync(string instrument)
    {
        var id = Guid.NewGuid().ToString("N");
        var definition = new StudyDefinition("vant-hoff", new RunFilter { Instrument = instrument }, null, new());
        await EventStore.UpdateAsync<Study>(id, Actor, _ => [new StudyCreated(id, "local", definition)]);
        return id;
    }

    public Task CloseAsync(string study) => EventStore.UpdateAsync<Study>(study, Actor, _ => [new StudyClosed()]);

    /// <summary>Waits for the fit that holds so many runs, and gives its number.</summary>
    public async Task<int> FittedAsync(string study, int runs)
    {
        while (true)
        {
            var state = (await EventStore.LoadAsync<Study>(study))!;
            if (state.Fault is not null || (state.Fit?.Runs == runs && runs > 0 && state.Fit.Fitted != Compounds))
                throw new InvalidOperationException($"The study did not fit its compounds. {state.Fault?.Cause}");
            if (state.Fit?.Runs == runs)
                return state.Fit.Fit;
            await Task.Delay(5);
        }
    }

    /// <summary>Commits runs one by one, each with its own message, as the pipeline does.</summary>
    public async Task AddRunsAsync(string instrument, int count)
    {
        for (var i = 0; i < count; i++)
        {
            var celsius = 40 + 10 * (i % 6);
            var method = new Method
            {
                Technique = Technique.GcIsothermal,
                Conditions = new() { TemperatureC = celsius },
                Indexing = new() { HoldUpTimeMin = 1 },
            };
            var measured = Measurement.Of(
                [
                    .. Enumerable
                        .Range(0, Compounds)
                        .Select(z => new Science.Peaks.Peak { Name = $"compound {z}", TimeMin = Time(z, celsius) }),
                ],
                method
            );
            var unitOfWork = EventStore.Begin(Actor);
            var raw = unitOfWork.StoreFile(new($"{i}.json", StoredJson.Write(measured.Peaks)));
            var run = unitOfWork.Start<Run>(
                Run.IdOf(instrument, raw.Hash, "0"),
                new FileReceived(instrument, "local", raw, "0", new() { Method = method }),
                IntegrationStep.Record(measured, unitOfWork)
            );
            unitOfWork.Append(
                run,
                IndexingStep.Record(
                    new Evaluation(RunEvaluator.Evaluate(measured, method, null, []), null, null),
                    run,
                    unitOfWork
                )
            );
            await unitOfWork.TrySaveAsync();
        }
    }

    public async ValueTask DisposeAsync()
    {
        await stop.CancelAsync();
        await host;
        stop.Dispose();
        Directory.Delete(folder, recursive: true);
    }

    private double Time(int compound, double celsius) =>
        1 + Math.Exp((3000 + 80 * compound) / (celsius + 273.15) - 9 + 0.001 * noise.NextDouble());
}
