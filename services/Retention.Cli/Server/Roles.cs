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

/// <summary>The one place that knows all the services.</summary>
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
