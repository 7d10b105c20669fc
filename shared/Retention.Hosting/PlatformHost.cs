using Microsoft.AspNetCore.Builder;
using Microsoft.Extensions.Configuration;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Hosting;
using Microsoft.Extensions.Logging;
using Npgsql;
using Retention.Hosting.Bus;
using Retention.Hosting.Cluster;
using Retention.Hosting.Database;
using Retention.Hosting.Operation;
using Retention.Processing;
using Retention.Store;
using Retention.Store.Content;
using Retention.Store.Events;

namespace Retention.Hosting;

/// <summary>Runs some or all of the services in this process.</summary>
public static class PlatformHost
{
    // Work on a file can take several times its size in memory.
    private const int DefaultWorkingMegabytes = 256;

    /// <summary>Runs until cancelled, then finishes the work in hand and stops whatever it started.</summary>
    /// <param name="ready">Told the addresses once the process takes work.</param>
    public static async Task RunAsync(
        PlatformSettings settings,
        IReadOnlyList<Service> services,
        Func<IReadOnlyList<string>, Task> ready,
        CancellationToken cancellationToken
    )
    {
        DataFolder.Create(settings.DataFolder);
        // The processes of a fleet may share a folder; a private database has one owner.
        using var folder = settings.Database is null ? DataFolder.Lock(settings.DataFolder) : null;
        await using var postgres = folder is null ? null : await PrivatePostgres.StartAsync(folder.Path);
        await using var app = Build(settings, settings.Database ?? postgres!.ConnectionString, services);

        if (settings.Database is not null)
            await CheckDatabaseAsync(app, settings.Database, cancellationToken);
        await PrepareDatabaseAsync(app.Services, cancellationToken);
        await PrepareS3Async(app, settings.S3, cancellationToken);
        foreach (var service in services)
            await service.PrepareAsync(app, cancellationToken);
        app.Services.GetRequiredService<Readiness>().Map(app);
        await StartAsync(app, settings, cancellationToken);
        try
        {
            if (app.Services.GetService<BrokerProbe>() is { } broker)
                await broker.AnnounceAsync(cancellationToken);
            foreach (var service in services)
                await service.StartedAsync(app, cancellationToken);
            await ready([.. app.Urls]);
            app.Services.GetRequiredService<Readiness>().HasStarted = true;
        }
        catch
        {
            await app.StopAsync(CancellationToken.None);
            throw;
        }
        await app.WaitForShutdownAsync(cancellationToken);
    }

    internal static WebApplication Build(PlatformSettings settings, string database, IReadOnlyList<Service> services)
    {
        // The content root is where the executable is, so that pages are found from any working folder.
        var builder = WebApplication.CreateEmptyBuilder(new() { ContentRootPath = AppContext.BaseDirectory });
        builder.Configuration.AddEnvironmentVariables().AddEnvironmentVariables("RETENTION_");
        builder.AddListening(settings.Urls);
        builder.Services.AddRouting().AddSingleton(settings).AddProcessing(database).AddS3(settings.S3);
        var workingMegabytes = builder.Configuration.Number("MOST_WORKING_MB", 1, 1_000_000) ?? DefaultWorkingMegabytes;
        builder.Services.AddSingleton(_ => new ByteLimiter(workingMegabytes));
        builder.Services.AddSingleton<StatusReader>();
        builder.AddTelemetry(settings, services);
        builder.AddCluster(settings, services);
        builder.AddBus(settings, services);
        Readiness.AddChecks(builder.Services, services);
        foreach (var service in services)
            service.AddServices(builder);
        return builder.Build();
    }

    private static async Task CheckDatabaseAsync(
        WebApplication app,
        string database,
        CancellationToken cancellationToken
    )
    {
        var server = await DatabaseServer.ReadAsync(database, cancellationToken);
        server.RequireUsable();
        var used = new NpgsqlConnectionStringBuilder(
            app.Services.GetRequiredService<NpgsqlDataSource>().ConnectionString
        );
        var log = app.Services.GetRequiredService<ILogger<DatabaseServer>>();
        foreach (var warning in server.Warnings(preparesStatements: used.MaxAutoPrepare > 0))
            log.LogWarning("{Warning}", warning);
    }

    private static async Task PrepareDatabaseAsync(IServiceProvider services, CancellationToken cancellationToken)
    {
        try
        {
            await Schema.ApplyAsync(
                services.GetRequiredService<EventStore>(),
                services.GetRequiredService<NpgsqlDataSource>(),
                cancellationToken
            );
        }
        catch (Exception fault) when (fault is NpgsqlException or ArgumentException)
        {
            throw DatabaseServer.Unusable(fault);
        }
    }

    private static async Task PrepareS3Async(WebApplication app, S3Settings? s3, CancellationToken cancellationToken)
    {
        try
        {
            var contents = app.Services.GetRequiredService<ContentStore>();
            if (await S3Startup.CheckAsync(contents, cancellationToken) == BucketLock.None)
                app.Logger.LogWarning("The bucket {Url} has no Object Lock, so its keys can delete raw files", s3!.Url);
        }
        catch (ContentUnavailableException away)
        {
            app.Logger.LogWarning("Files can be neither stored nor read for now. {Cause}", away.Message);
        }
        await S3Startup.NoteServedAsync(app.Services.GetRequiredService<NpgsqlDataSource>(), s3, cancellationToken);
    }

    private static async Task StartAsync(
        WebApplication app,
        PlatformSettings settings,
        CancellationToken cancellationToken
    )
    {
        try
        {
            await app.StartAsync(cancellationToken);
        }
        catch (Exception fault)
            when ((Listening.Explain(fault, settings.Urls) ?? ClusterTls.Explain(fault)) is { } advice)
        {
            await app.StopAsync(CancellationToken.None);
            throw advice;
        }
    }
}
