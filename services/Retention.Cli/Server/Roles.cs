using Retention.Acquisition;
using Retention.Audit;
using Retention.Gateway;
using Retention.Hosting;
using Retention.IndexCalculation;
using Retention.Instruments;
using Retention.PeakProcessing;
using Retention.Reprocessing;
using Retention.Thermodynamics;

namespace Retention.Cli.Server;

/// <summary>Lists the services that <c>serve</c> can run.</summary>
internal static class Roles
{
    public static Service[] All(bool recoverAdministrator = false) =>
        [
            new GatewayService(recoverAdministrator),
            new AuditService(),
            new AcquisitionService(),
            new PeakProcessingService(),
            new IndexCalculationService(),
            new ThermodynamicsService(),
            new InstrumentsService(),
            new ReprocessingService(),
        ];
}
